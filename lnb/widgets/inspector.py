"""The word, and the tie between an organ, its module and its rule."""

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import ipywidgets as w
import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Ints, Mesh
from lnb.lsystem.language.syntax import Rule
from lnb.lsystem.machine import explaining
from lnb.models.grown import Grown
from lnb.widgets.browser_scripts import Modules
from lnb.widgets.controls import Editor
from lnb.widgets.markup import block, counted, put, set_class, stacked, styled
from lnb.widgets.parts import Part

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

SHOWN_MODULES = 240
LEAD_IN = 40  # The modules that are shown before a chosen one.
NO_RULE = -1
MOST_STEPS_BACK = 200
MOST_STEPS_FOLLOWED = 30  # Each of them is run again.
LIT = 0.93, 0.2, 0.62  # A pink that no plant here has.
INSPECTING = "Tracing the rules"
HINT = "Click a module, an organ or a rule, and the other two light up."


class Click(NamedTuple):
    step: int
    position: int


class Inspector(Part):
    def __init__(self, explorer: "Explorer[Any]") -> None:
        self._explorer = explorer
        explorer.inspector = self
        self.modules = Modules(explorer.picking(self.choose_module))
        self.story = styled(w.HTML(), "lnb-story", "lnb-scrolls")
        self._rule: int | None = None  # A chosen rule stays chosen while time moves.
        self._chosen: Ints = np.empty(0, int)
        self._chosen_in: dict[str, Any] = {}
        self._clicked: Click | None = None  # A chosen module is followed too.
        super().__init__(stacked(styled(self.modules, "lnb-word"), self.story))

    def choose_module(self, position: int) -> None:
        if position < 0:  # A part that is only drawn.
            self._explorer.clicked(position)
        else:
            self._explorer.pacer.run(INSPECTING, partial(self._trace_module, position))

    def choose_line(self, line: int) -> None:
        self._explorer.pacer.run(INSPECTING, partial(self._trace_line, line))

    def _trace_module(self, position: int) -> None:
        self._clicked = Click(self._explorer.model.step, position)
        self._light_module(position)
        self._explorer.draw()

    def _light_module(self, position: int) -> None:
        model = self._explorer.model
        maker, _, _ = model.derivation.maker(model.step, position).partition(":")
        module = model.word.labelled(position)
        self._explorer.tell(f"{module} is module {position + 1:,}, made by {maker}")
        rule = int(model.derivation.makers(model.step)[position])
        self._rule = None
        self._light(np.array([position]), rule, _story(model, position))

    def _trace_line(self, line: int) -> None:
        program = self._explorer.model.loaded.program
        clicked = None
        for number, rule in enumerate(program.rules):
            if line in explaining.lines_of(program, rule):
                clicked = number
                break
        if clicked is not None or self._rule is not None or len(self._chosen):
            self.choose_rule(clicked)
            self._explorer.draw()

    def choose_rule(self, number: int | None) -> None:
        self._rule = number
        self._clicked = None
        if number is None:
            self._light(np.empty(0, int), NO_RULE, block(HINT, "lnb-quiet"))
            return

        model = self._explorer.model
        program = model.loaded.program
        rule = program.rules[number]
        if any(rule is each for each in program.grammar.homomorphism.rules):
            chosen = model.word.positions(rule.predecessor[0].name)
            story = block(f"This rule draws {counted(len(chosen), 'module')} of this word.")
        else:
            makers = model.derivation.makers(model.step)
            chosen = np.flatnonzero(makers == number)
            story = block(f"This rule wrote {counted(len(chosen), 'module')} of this word.")
            if not len(chosen):
                story += _why_idle(model, rule)
        self._light(chosen, number, story)

    def _light(self, chosen: Ints, rule: int, story: str) -> None:
        model = self._explorer.model
        self._chosen = chosen
        self._chosen_in = model.parameters
        self.story.value = story

        editor = self._explorer.controls.get("rules")
        if not isinstance(editor, Editor):
            return
        program = model.loaded.program
        if rule >= 0:
            editor.widget.lit = explaining.lines_of(program, program.rules[rule])
        else:
            editor.widget.lit = []

    def _follow(self) -> None:
        values = self._explorer.model.parameters
        if values == self._chosen_in:
            return
        is_same_plant = values == self._chosen_in | {"time": values["time"]}
        position = self._clicked_now() if is_same_plant else None
        if position is not None:
            self._light_module(position)
            return
        is_same_text = values["rules"] == self._chosen_in.get("rules")
        self.choose_rule(self._rule if is_same_text else None)

    def _clicked_now(self) -> int | None:
        """Where the module that was clicked stands in the present word, if it can be followed."""
        model = self._explorer.model
        if not self._clicked or not _counts_steps(model) or model.derivation.sheds:
            return None
        if abs(model.step - self._clicked.step) > MOST_STEPS_FOLLOWED:
            return None
        return explaining.followed(model.derivation, *self._clicked, model.step)

    def lit(self, mesh: Mesh) -> Mesh:
        self._follow()
        if not len(self._chosen):
            return mesh
        is_chosen = np.isin(mesh.owners, self._chosen)
        return mesh.painted(is_chosen, LIT)

    def show(self, model: Grown) -> None:
        self._follow()
        word = model.word
        first = self._first_shown()
        texts = [str(module) for module in word[first : first + SHOWN_MODULES]]
        positions = range(first, first + len(texts))
        lit = np.intersect1d(self._chosen, positions).tolist()
        # Declared names need a space between them.
        set_class(self.modules, "lnb-named", wanted=bool(word.alphabet.declared))
        put(self.modules, first=first, texts=texts, lit=lit, size=len(word))

    def _first_shown(self) -> int:
        """The text stays put under a click, and moves only to reach a module that is out of it."""
        first: int = self.modules.first
        chosen = self._chosen
        if not len(chosen):
            return 0
        is_in_view = (first <= chosen) & (chosen < first + SHOWN_MODULES)
        if is_in_view.any():
            return first
        return max(0, int(chosen[0]) - LEAD_IN)


def _counts_steps(model: Grown) -> bool:
    """Whether its time is the number of steps, as it is not for an Arabidopsis."""
    return bool(model.step == model.time)


def _why_idle(model: Grown, rule: Rule) -> str:
    """What happens to the first module that a rule is written for."""
    program = model.loaded.program
    decomposes = any(rule is each for each in program.grammar.decomposition.rules)
    if decomposes or not _counts_steps(model):
        return ""

    wanted = rule.predecessor[0]
    word = model.word
    namesakes = word.positions(wanted.name)
    if not len(namesakes):
        return block(f"It is for {wanted.name}, and the word has none.")
    arities = word.alphabet.arities[word.symbols[namesakes]]
    fitting = namesakes[arities == len(wanted.arguments)]
    if not len(fitting):
        parameters = counted(len(wanted.arguments), "parameter")
        return block(f"It is for {wanted.name} with {parameters}, and the word has none.")

    position = int(fitting[0])
    try:
        verdicts = explaining.rewriting(model.derivation, model.step, position)
    except LnbError as error:
        return block(str(error))
    lines = [explaining.in_words(program, each) for each in verdicts]
    was_tried = any(each.rule is rule for each in verdicts)
    if verdicts and verdicts[-1].rule and not was_tried:
        lines.append("So this rule does not get its turn.")
    return _section(f"For {word.labelled(position)}, in the next step:", lines)


def _section(title: str, lines: list[str]) -> str:
    """Only a module that is cut off has no rule tried on it, and so no lines."""
    blocks = [block(line) for line in lines or ["It is cut off."]]
    return block(title, "lnb-subhead") + "".join(blocks)


def _story(model: Grown, position: int) -> str:
    """How a module was made, and what the next step will do with it."""
    derivation = model.derivation
    step = model.step
    parts = []

    def tell(title: str, verdicts: list[explaining.Verdict]) -> None:
        lines = [explaining.in_words(derivation.program, each) for each in verdicts]
        parts.append(_section(title, lines))

    if derivation.sheds:
        return block("Rules with %(n) move modules about, so one cannot be followed.")
    try:
        origin = position
        for then in range(step, 0, -1)[:MOST_STEPS_BACK]:
            origin, verdicts = explaining.making(derivation, then, origin)
            if verdicts[-1].rule:
                parent = derivation.stage(then - 1).word.labelled(origin)
                tell(f"It was made in step {then}, from {parent}:", verdicts)
                break
        if _counts_steps(model):
            tell("In the next step:", explaining.rewriting(derivation, step, position))
    except LnbError as error:
        parts.append(block(str(error)))
    return "".join(parts)
