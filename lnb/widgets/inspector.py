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
from lnb.widgets.markup import block, counted, put, stacked, styled
from lnb.widgets.parts import Part

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

SHOWN_MODULES = 240
LEAD_IN = 40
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
        maker = model.derivation.maker(model.step, position).partition(":")[0]
        self._explorer.tell(
            f"{model.word.labelled(position)} is module {position + 1:,}, made by {maker}"
        )
        rule = int(model.derivation.makers(model.step)[position])
        self._rule = None
        self._light(np.array([position]), rule, _story(model, position))

    def _trace_line(self, line: int) -> None:
        program = self._explorer.model.loaded.program
        spans = enumerate(explaining.lines_of(program, rule) for rule in program.rules)
        rule = next((number for number, lines in spans if line in lines), None)
        if rule is not None or self._rule is not None or len(self._chosen):
            self.choose_rule(rule)
            self._explorer.draw()

    def choose_rule(self, number: int | None) -> None:
        self._rule = number
        self._clicked = None
        if number is None:
            return self._light(np.empty(0, int), -1, block(HINT, "lnb-quiet"))
        model = self._explorer.model
        program = model.loaded.program
        rule = program.rules[number]
        if any(rule is each for each in program.grammar.homomorphism.rules):
            chosen = model.word.positions(rule.predecessor[0].name)
            story = block(f"This rule draws {counted(len(chosen), 'module')} of this word.")
        else:
            chosen = np.flatnonzero(model.derivation.makers(model.step) == number)
            story = block(f"This rule wrote {counted(len(chosen), 'module')} of this word.")
            if not len(chosen):
                story += _why_idle(model, rule)
        self._light(chosen, number, story)

    def _light(self, chosen: Ints, rule: int, story: str) -> None:
        model, editor = self._explorer.model, self._explorer.controls.get("rules")
        self._chosen, self._chosen_in, self.story.value = chosen, model.parameters, story
        if isinstance(editor, Editor):
            program = model.loaded.program
            editor.widget.lit = (
                explaining.lines_of(program, program.rules[rule]) if rule >= 0 else []
            )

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
        return mesh.painted(np.isin(mesh.owners, self._chosen), LIT) if len(self._chosen) else mesh

    def show(self, model: Grown) -> None:
        self._follow()
        word, first, chosen = model.word, self.modules.first, self._chosen
        # The text stays put under a click, and moves only to reach a module that is out of it.
        if not ((first <= chosen) & (chosen < first + SHOWN_MODULES)).any():
            first = max(0, int(chosen[0]) - LEAD_IN) if len(chosen) else 0
        texts = list(map(str, word[first : first + SHOWN_MODULES]))
        lit = np.intersect1d(chosen, range(first, first + len(texts))).tolist()
        if word.alphabet.declared:
            self.modules.add_class("lnb-named")  # Names need a space between them.
        else:
            self.modules.remove_class("lnb-named")
        put(self.modules, first=first, texts=texts, lit=lit, size=len(word))


def _counts_steps(model: Grown) -> bool:
    """Whether its time is the number of steps, as it is not for an Arabidopsis."""
    return bool(model.step == model.time)


def _why_idle(model: Grown, rule: Rule) -> str:
    """What happens to the first module that a rule is written for."""
    program = model.loaded.program
    if not _counts_steps(model) or any(
        rule is each for each in program.grammar.decomposition.rules
    ):
        return ""
    wanted = rule.predecessor[0]
    word = model.word
    namesakes = word.positions(wanted.name)
    if not len(namesakes):
        return block(f"It is for {wanted.name}, and the word has none.")
    fitting = namesakes[word.alphabet.arities[word.symbols[namesakes]] == len(wanted.arguments)]
    if not len(fitting):
        parameters = counted(len(wanted.arguments), "parameter")
        return block(f"It is for {wanted.name} with {parameters}, and the word has none.")
    position = int(fitting[0])
    try:
        verdicts = explaining.rewriting(model.derivation, model.step, position)
    except LnbError as error:
        return block(str(error))
    lines = [explaining.in_words(program, each) for each in verdicts]
    if verdicts and verdicts[-1].rule and all(each.rule is not rule for each in verdicts):
        lines.append("So this rule does not get its turn.")
    title = block(f"For {word.labelled(position)}, in the next step:", "lnb-subhead")
    return title + "".join(map(block, lines or ["It is cut off."]))


def _story(model: Grown, position: int) -> str:
    """How a module was made, and what the next step will do with it."""
    derivation, step, parts = model.derivation, model.step, []

    def tell(title: str, verdicts: list[explaining.Verdict]) -> None:
        lines = [explaining.in_words(derivation.program, each) for each in verdicts]
        parts.extend([block(title, "lnb-subhead"), *map(block, lines or ["It is cut off."])])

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
