"""The answers that come from a lesson's code. tests/browser/test_lessons.py has the rest."""

import re

import numpy as np
import pytest

import lnb
from tests.lessons.reader import LESSONS, Lesson

each_lesson = pytest.mark.parametrize("name", [path.name for path in LESSONS])


def ours(id, claim):
    claims = lnb.figure(id).claims
    return claims.loc[claims["claim"].str.startswith(claim), "ours"].item()


def test_phyllotaxis():
    lesson = Lesson("01_phyllotaxis.ipynb")
    lesson.prints("The same field: True")
    lesson.prints("step 253, row 8, column 19", "step 253, row 8, column 19")
    lesson.prints("128.6° (2,3): circles of 1.44, 142.1°", "from 128.6° to 142.1°")
    assert lnb.lattice.triple_point(34, 55)[0] == pytest.approx(137.5, abs=0.05)
    moves = lnb.Phyllotaxis().leaves[["row", "column"]].diff().dropna() % 25
    assert moves.drop_duplicates().to_numpy().tolist() == [[3, 9]]
    lesson.says("3 rows up and 9 columns on")
    assert ours("phyllotaxis-fig10", "Of the next five") == "3 5"
    lesson.says("The third and the fifth")


def test_lsystems():
    lesson = Lesson("02_lsystems.ipynb")
    assert "False" not in lesson.printed
    lesson.prints("5 ABAAB the same as lnb: True 8 ABAABABA", "They have 5, 8 and 13")
    lesson.prints("2 SS[SI]SI 3 SS[SS]SS", "It takes 3 steps")

    def is_wide(**defines):
        mesh = lnb.LSystem.preset("tree", defines=defines).appearance.mesh()
        across, up, deep = np.ptp(mesh.vertices, axis=0)
        return max(across, deep) > up

    assert (is_wide(), is_wide(SIDE=0.86)) == (False, True)
    lesson.says("now wider than it is tall")
    plants = (lnb.LSystem.preset("signal", defines={"PLASTOCHRON": each}) for each in (2, 1))
    assert [plant.word.count("K") for plant in plants] == [9, 0]
    lesson.says("There were 9 flowers, and now there are none")


def test_aster():
    lesson = Lesson("03_aster.ipynb")
    for yours, theirs in re.findall(r"yours: (\[.*?\]) lnb's: (\[.*?\])", lesson.printed):
        assert yours == theirs
    stages = re.findall(r"([\d.]+) ([\d.]+) █", lesson.printed)
    assert len(stages) == 15
    assert all(yours == theirs for yours, theirs in stages)
    lesson.prints("9 0.75 12.4 9.26 4.04", "on branch 9, at 9.26")

    def flowers(**values):
        return lnb.Aster(**values).apices.query("stage >= 4")["branch"].tolist()

    assert (flowers(time=39), flowers(time=45, boost=1)) == ([9], [0])
    lesson.says("on branch 9 of 17", "it is on the main apex")


def test_branching():
    lesson = Lesson("04_branching.ipynb")
    lesson.prints("The same as lnb at cycle 25: True")
    lesson.prints(
        "elongated 96 88 exponential 896 2 no growth 2368 1 rosette 192 33 short axis 32 2",
        "2,368 never grow, and 896 only double",
        f"The other {96 + 192 + 32} make all the variety, which is {88 + 33 + 2} shapes",
    )
    assert ours("branching-classes", "Variance").startswith("5.")
    lesson.says("about 5% of the variation")


def test_cotton():
    lesson = Lesson("05_cotton.ipynb")
    pairs = re.findall(r"yours: (\[.*?\]) [\d. ]*lnb's: (\[.*?\])", lesson.printed)
    assert [yours == theirs for yours, theirs in pairs] == [True] * 3
    lesson.prints("29, 32]", "node 10 comes on day 32")
    lesson.prints("50, 55]", "On day 55")
    lesson.prints(
        "4.3 g, 196 g in all position 31 bolls of 4.6 g, 144 g",
        "4.6 g against 4.3 g",
        "from 196 g to 144 g",
    )
    lesson.prints("((52, 10, 0),) leaves 2 nodes control 196 g MS 192 g both 187 g")
    assert lnb.Cotton(time=90).word.count("L") > 100
    assert lnb.Cotton.preset("ms").defoliation[0][0] == 52
    lesson.says("over a hundred leaves", "That cut was on day 52")


def test_arabidopsis():
    lesson = Lesson("06_arabidopsis.ipynb")
    lesson.prints("315 4.2 4.2 365 11.5 11.5 415 18.8 18.8")
    lesson.prints("m2 8.0 0.03 1 m8 23.0 0.03", f"double every {np.log(2) / 0.03:.0f} hours")
    lesson.prints("m7 12.5 0.8 16.0", "12.5 ± 0.8 mm, and the leaf goes on to 16.0 mm")


def test_light():
    lesson = Lesson("08_light.ipynb")
    pairs = re.findall(r"yours: (\d+) lnb's: (\d+)", lesson.printed)
    assert [yours == theirs for yours, theirs in pairs] == [True] * 3
    lesson.prints("The best angle is 135°, with 101%", "The best is 135°, by only 1%")
    lesson.prints("Of 91 angles, 35 get over 97%", "35 of the 91 angles")
    lesson.prints("180 0.37 0.42 0.50 0.60", "get 37%", "to 42%", "alone to 50%", "only 60%")
    lesson.prints("scattered: 95% 144° exact: 82% scattered: 92%", "92% against 95%")
    lesson.prints("180° exact: 37% scattered: 52%", "remains, with 52%")


@each_lesson
def test_a_lesson_goes_in_rounds_and_leaves_the_audit_to_the_figure_notebooks(name):
    lesson = Lesson(name)
    counts = {
        lesson.prose.count(part) for part in ("## Round", "**Predict.**", "**Try.**", "<details>")
    }
    assert len(counts) == 1
    assert counts.pop() >= 4
    code = "".join(cell.source for cell in lesson.cells if cell.cell_type == "code")
    assert code.count("lnb.figure(") == code.count(").figure") <= 6
    lesson.says("## Since then", "## References")


@each_lesson
def test_the_glossary_has_each_term_that_a_lesson_introduces(name):
    glossary = Lesson("glossary.ipynb").prose.lower()
    # Bold words in an instruction name controls, not terms.
    prose = re.sub(r"\*\*Try\.\*\*.*?(<details>|$)", "", Lesson(name).prose)
    terms = {term.lower() for term in re.findall(r"\*\*(\w[\w -]*)\*\*", prose)}
    controls = {
        "rules",
        "open rules",
        "mutate one rule",
        "your measurements",
        "use these curves",
        "weather",
        "use this weather",
    }
    assert len(terms) > 5
    assert [
        term for term in terms - controls if term[: max(3, len(term) - 3)] not in glossary
    ] == []
