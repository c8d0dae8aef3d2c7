"""Each lesson's instructions, done word for word on a laptop's screen, against the answers given.

Set LNB_SCREENSHOTS to a folder to keep a picture of each step.
"""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.lessons.reader import Lesson

MOST_CONTEXTS = 8  # Half of what a browser allows, so that two lessons can be open.
SCROLLED = "cell => cell.closest('.jp-WindowedPanel-outer').scrollTop"
TO_THE_TOP = "text => { text.style.scrollMargin = '8px'; text.scrollIntoView(); }"
IS_CUT_SHORT = (
    "parts => parts.some(part => Math.max(part.scrollWidth - part.clientWidth, "
    "part.scrollHeight - part.clientHeight) > 2)"
)


def assert_in_view(*parts):
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99, timeout=15_000)


class Student:
    """Uses only names that are in the lesson, expects only what it says, and does not scroll."""

    def __init__(self, open_notebook, name):
        self.lab, self.lesson, self._name = open_notebook(name, run=False), Lesson(name), name
        self.page, self._at, self._pictures = self.lab.page, 0, 0
        self._cells = self.page.locator(".jp-Notebook:visible .jp-Cell")

    def _run_next(self):
        """Shift+Enter, and wait for the cell to finish."""
        cell, self._at = self._cells.nth(self._at), self._at + 1
        self.page.keyboard.press("Shift+Enter")
        if self.lesson.cells[self._at - 1].cell_type == "code":
            expect(cell.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[\d+\]"))
            self.lab.wait_until_idle()
        return cell

    def reaches(self, words):
        """Go on to the text with these words, and run the cell under it."""
        (text,) = (n for n, cell in enumerate(self.lesson.cells) if words in cell.source)
        self._cells.nth(self._at).locator(".jp-InputPrompt").click()
        while self._at <= text:
            self._run_next()
        self._instruction = self._cells.nth(text).locator(".jp-RenderedMarkdown > p").last
        if not re.search(r"lnb\.(explore|phase_diagram)\(", self.lesson.cells[self._at].source):
            # Having read it, she runs the code from there.
            self.page.wait_for_timeout(300)
            self._instruction.evaluate(TO_THE_TOP)
            cell = self._run_next()
            self._effects = [cell.locator(".jp-InputArea-editor"), cell.locator(".jp-OutputArea")]
            self._check()
            return
        self.lab.attend_to(self._run_next().locator(".lnb"))
        expect(self.lab.explorer.locator(".lnb-scene canvas").first).to_be_attached()
        self._effects = [self.lab.explorer]
        self._check()
        self._scrolled = self._instruction.evaluate(SCROLLED)

    def _check(self):
        assert_in_view(self._instruction, *self._effects)
        expect(self.lab.errors).to_have_count(0)
        if folder := os.environ.get("LNB_SCREENSHOTS"):
            self._pictures += 1
            self.page.wait_for_timeout(1200)
            self.page.screenshot(path=Path(folder) / f"{self._name[:2]}-{self._pictures:02}.png")

    def sets(self, label, value):
        expect(self._instruction).to_contain_text(re.compile(rf"{re.escape(label)}.*\b{value}\b"))
        assert_in_view(self.lab.control(label))
        self.lab.type(label, str(value))

    def presses(self, label):
        expect(self._instruction).to_contain_text(label)
        assert_in_view(self.lab.button(label))
        self.lab.button(label).click()

    def sees(self, *phrases, unsaid=()):
        """The phrases are in the lesson, and are the explorer's result now, not its last one."""
        self.lesson.says(*phrases)
        heading = self.lab.explorer.locator(".lnb-heading")
        for phrase in (*phrases, *unsaid):
            whole = re.compile(rf"(?<![\d,])(?<!was ){re.escape(phrase)}")
            expect(heading).to_contain_text(whole, use_inner_text=True)
        self._check()
        assert self._instruction.evaluate(SCROLLED) == self._scrolled
        texts = self.lab.explorer.locator(".lnb-title, .lnb-facts, .lnb-controls")
        assert not texts.evaluate_all(IS_CUT_SHORT)

    def has_room_for_every_3d_view(self):
        code = "".join(cell.source for cell in self.lesson.cells if cell.cell_type == "code")
        assert self.page.locator(".lnb").count() == code.count("lnb.explore(") + code.count(
            "%%lsystem"
        )
        assert self.page.locator(".lnb-scene").count() <= MOST_CONTEXTS


def test_the_first_page_keeps_its_plant_in_view_after_shift_enter(open_notebook):
    lab = open_notebook("00_start_here.ipynb", run=False)
    lab.page.locator(".jp-CodeCell .cm-content").first.click()
    lab.page.keyboard.press("Shift+Enter")
    lab.settled()
    assert_in_view(lab.explorer)


def test_phyllotaxis(open_notebook):
    student = Student(open_notebook, "01_phyllotaxis.ipynb")
    student.reaches("## Round 1")
    student.sees("(2,3) spiral", "20 leaves")
    student.sets("leaf level", 200)
    student.sees("(1,2) spiral", "12 leaves", unsaid=["12 leaves, was 20"])
    student.sets("leaf level", 3)
    student.sees("(3,5) spiral", "52 leaves")
    student.reaches("## Round 2")
    student.sets("leaf level", 90)
    student.sees("(1,2) spiral")
    student.sets("threshold", 0.46)
    student.sees("(2,3) spiral", "20 leaves", "radius 9.2 cells")
    student.reaches("## Round 3")
    student.sets("growth interval", 140)
    student.sees("12 leaves", "(2,3) spiral, 133.3°")
    student.reaches("In which column will")
    student.reaches("Does it rise, fall or settle?")
    student.reaches("## Round 6")
    student.lab.explorer.locator("select").select_option(label="(3,4)")
    student.sees("(3,4) spiral", "100.8°")
    student.reaches("## Round 7")
    student.reaches("## Round 8")
    student.sees("(21,34) spiral", unsaid=["right-handed"])
    student.sets("seed", 1)
    student.sees("(21,34) spiral", unsaid=["left-handed"])
    student.reaches("## Round 9")
    student.presses("Grow 30 seeds")
    expect(student.lab.explorer).to_contain_text(re.compile(r"Fibonacci\s*100%\s*74%"))
    student.sees()
    student.sets("widening", 1.5)
    student.sees("2(8,13) bijugate spiral")
    student.presses("Grow 30 seeds")
    expect(student.lab.explorer).to_contain_text(re.compile(r"Fibonacci\s*\d%\s*74%"))
    student.has_room_for_every_3d_view()


def test_lsystems(open_notebook):
    student = Student(open_notebook, "02_lsystems.ipynb")
    student.reaches("## Round 1")
    student.sees("5,114 modules")
    student.sets("time", 10)
    student.sees("10,234 modules")
    student.reaches("## Round 2")
    student.sets("SIDE", 0.86)
    student.sees("5,114 modules")
    student.reaches("## Round 3")
    student.sees(unsaid=["234 modules"])
    student.sets("PLASTOCHRON", 1)
    student.sees(unsaid=["1,666 modules"])
    student.lab.button("Play").click()
    expect(student.lab.control("time").locator("input")).to_have_value(re.compile(r"^1?\d$"))
    student.lab.button("Pause").click()
    student.sees()
    student.reaches("## Round 4")
    student.reaches("## Round 5")
    student.reaches("paste them in")
    student.lab.explorer.locator("textarea").fill("n = 3\nAxiom: A\nA --> F[+A][-A]")
    student.sees(unsaid=["57 modules"])
    student.has_room_for_every_3d_view()


def test_aster(open_notebook):
    student = Student(open_notebook, "03_aster.ipynb")
    student.reaches("## Round 1")
    student.sets("time", 39)
    student.sees("1 flower", "branch 9", "17, 106, 128, 4")
    assert_in_view(student.lab.explorer.locator(".lnb-ring"))
    student.sets("time", 45)
    student.sees("36 flowers, 4 fruits")
    student.reaches("## Round 2")
    student.presses("Switch to flowering now")
    expect(student.lab.control("time").locator("input")).to_have_value("60")
    student.sees("3 flowers, 12 fruits", "branches by order: 12, 35, 4")
    student.reaches("## Round 3")
    student.sets("boost", 1)
    student.sees("1 flower", "the main apex")
    student.reaches("## Round 4")
    student.has_room_for_every_3d_view()


def test_branching(open_notebook):
    student = Student(open_notebook, "04_branching.ipynb")
    student.reaches("## Round 1")
    student.sees("1,098 symbols")
    student.presses("000 → 0")
    student.sees("79 symbols")
    student.reaches("## Round 2")
    student.presses("111 → 0")
    student.sees("1 symbol")
    student.reaches("## Round 3")
    student.reaches("## Round 4")
    student.has_room_for_every_3d_view()


def test_cotton(open_notebook):
    student = Student(open_notebook, "05_cotton.ipynb")
    student.reaches("## Round 1")
    student.sees("4 nodes, 112 cm")
    student.presses("MS")
    student.sees("2 nodes, 64 cm", "98%")
    student.presses("MS + branch")
    student.sees("1 node, 34 cm", "95%")
    student.lab.button("Play").click()
    expect(student.lab.control("time").locator("input")).to_have_value(re.compile(r"^[4-6]\d$"))
    student.lab.button("Pause").click()
    student.sees()
    student.reaches("## Round 2")
    for day, branch in ((65, "3 nodes, 89 cm"), (70, "4 nodes, 112 cm")):
        student.sets("day of the cut", day)
        student.sees(branch)
    student.reaches("## Round 3")
    student.sets("leaf area removed", 50)
    for day, harvest in ((25, "96%"), (60, "79%"), (85, "81%")):
        student.sets("day of the cut", day)
        student.sees(harvest)
    student.reaches("## Round 4")
    student.reaches("## Round 5")
    student.reaches("## Round 6")
    student.sees("555 g/m²")
    student.lab.explorer.locator("select").select_option(label="Arizona 1989")
    student.sees("570 g/m²")
    student.has_room_for_every_3d_view()


def test_arabidopsis(open_notebook):
    student = Student(open_notebook, "06_arabidopsis.ipynb")
    student.reaches("## Round 1")
    student.sees("122 mm tall", "at 439 hours")
    student.sets("time", 300)
    student.sees("no stem yet", "10 leaves")
    for hour, height in ((400, "23 mm tall"), (450, "89 mm tall")):
        student.sets("time", hour)
        student.sees(height)
    student.reaches("## Round 2")
    student.sets("leaves on the main stem", 15)
    student.sees("first flower at 551 hours")
    student.reaches("## Round 3")
    student.sets("plastochron", 20)
    student.sees("first flower at 370 hours")
    student.reaches("## Round 4")
    student.reaches("Your project ends")
    student.reaches("To grow a plant from your own")
    student.sees()
    student.has_room_for_every_3d_view()


def test_your_own_plant(open_notebook):
    student = Student(open_notebook, "09_your_own_plant.ipynb")
    student.reaches("to follow that leaf")
    student.lab.explorer.locator(".lnb-word span", has_text="Leaf(6)").click()
    chosen = student.lab.explorer.locator(".lnb-word mark")
    expect(chosen).to_have_text("Leaf(6)")
    assert_in_view(student.lab.button("−1"))
    student.lab.button("−1").click()
    expect(student.lab.control("time").locator("input")).to_have_value("11")
    expect(chosen).to_have_text("Leaf(6)")
    student.sees()
    student.reaches("## Round 1")
    student.sees(unsaid=["total length: 14.4"])
    student.sets("time", 60)
    student.sees(unsaid=["total length: 20"])
    student.reaches("## Round 2")
    student.sets("YIELD", 0.2)
    student.sees(unsaid=["Leaf: 90"])
    student.reaches("## Round 3")
    for share, length in ((0.5, "127"), (1, "87.3")):
        student.sets("BELOW", share)
        student.sees(length)
    student.reaches("## Round 4")
    student.has_room_for_every_3d_view()


def test_light(open_notebook):
    student = Student(open_notebook, "08_light.ipynb")
    student.reaches("## Round 1")
    student.sees("2,410 mm²")
    student.sets("divergence", 180)
    student.sees("880 mm²")
    student.reaches("## Round 2")
    for angle, light in ((144, "1,960 mm²"), (151, "2,400 mm²")):
        student.sets("divergence", angle)
        student.sees(light)
    student.reaches("## Round 3")
    student.reaches("## Round 4")
    student.reaches("## Round 5")
    student.has_room_for_every_3d_view()


def test_a_project(open_notebook):
    student = Student(open_notebook, "10_a_project.ipynb")
    student.reaches("## Round 1")
    note = student.lab.explorer.locator(".lnb-note")
    expect(note).to_contain_text("180, 98, 171, 109, 156, 119, 154")
    student.sets("widening", 0.6)
    expect(note).to_contain_text("180, 93, 175, 100, 169, 92, 146")
    student.sees()
    student.reaches("## Round 2")
    student.reaches("## Round 3")
    student.sees("142 mm tall")
    student.sets("ELONGATION", 0.5)
    student.sees("91 mm tall")
    student.reaches("## Round 4")
    student.reaches("## Stage 4")
    student.has_room_for_every_3d_view()
