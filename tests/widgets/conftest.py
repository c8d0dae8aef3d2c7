import pytest

import lnb


@pytest.fixture
def explore():
    """As `lnb.explore`, and closes what it made."""
    made = []

    def explore(*arguments, **options):
        made.append(lnb.explore(*arguments, **options))
        return made[-1]

    yield explore
    for explorer in made:
        explorer.close()
