"""Each reason that the branching lesson and its assignment give, with its cause taken away."""

from collections import UserDict

import pytest

import lnb
from tests.lessons.reader import Lesson, assignment

LESSON, ANSWERS = Lesson("04_branching.ipynb"), assignment("branching")
CODE = LESSON.functions()


class WatchedRules(UserDict):
    def __init__(self, system):
        super().__init__({f"{case:03b}": rule for case, rule in enumerate(system.split("."))})
        self.used = set()

    def __getitem__(self, case):
        self.used.add((case, self.data[case]))
        return self.data[case]


def used_rules(system):
    rules, axis = WatchedRules(system), [("1", [])]
    for _ in range(18):
        axis = CODE.cycle(axis, rules)
    return frozenset(rules.used)


def test_one_mutation_may_change_much_or_little():
    LESSON.says("can be a large change", "the mutant of rule 011 has 1,006 symbols")
    sizes = {rules: lnb.Branching(rules=rules).symbols for rules in lnb.Branching().neighbours}
    assert sorted(sizes.values()) == [1, 79, 436, 570, 1006, 1233]
    assert sizes["0.11.1.1.0.1[1].0.0"] == 1006


def test_only_the_first_rule_can_stop_a_plant_whatever_the_others_are():
    LESSON.says("If that gives `1`, nothing ever changes", "What acts first in development")
    census = lnb.Branching.census()
    rules = census["rules"].str.split(".", expand=True).stack()
    table = rules.rename_axis([None, "case"]).reset_index("case", name="result")
    largest = table.join(census["symbols"]).groupby(["case", "result"])["symbols"].max()
    assert largest[largest == 1].index.tolist() == [(0b111, "1")]


def test_without_their_unused_rules_there_are_about_as_many_genomes_as_shapes():
    LESSON.says("because a rule that is never used can be anything")
    varied = lnb.Branching.census().query("form not in ['no growth', 'exponential']")
    genomes = varied["rules"].map(used_rules).nunique()
    assert len(varied) == 320
    assert genomes == pytest.approx(varied["shape"].nunique(), abs=3)


def test_form_tells_only_the_closest_relatives():
    LESSON.says("about half have the same form", "93% of all pairs differ in three rules or more")
    pairs = lnb.Branching.distances()
    assert (pairs.query("rules == 1")["form"] < 1e-9).mean() == pytest.approx(0.5, abs=0.02)
    distant = pairs.query("rules >= 3")
    assert round(len(distant) / len(pairs), 2) == 0.93
    medians = distant.groupby("rules")["form"].median()
    assert medians.max() < 1.1 * medians.min()


def test_two_dividing_cases_do_not_fix_the_share_of_cells_that_divide():
    ANSWERS.says("only about 27% of this plant's cells divide", "It is not simply two in eight")

    def share(rules):
        before, after = (lnb.Branching(rules=rules, time=time).symbols for time in (25, 30))
        return round((after / before) ** (1 / 5) - 1, 2)

    systems = lnb.Branching().rules, "0.1[1].0.0.0.11.0.0", "11.1.1.1.1.1[1].1.0"
    assert [share(rules) for rules in systems] == [0.27, 0.46, 0.04]


def test_the_slow_system_has_branches_that_never_divide():
    ANSWERS.says("its branches never divide")
    assert CODE.grow("11.1.1.1.1.1[1].1.0", 30) == "1" + "[1]" * 15
