"""The word, and the tie between an organ, its module and its rule."""

from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w
import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Ints, Mesh
from lnb.lsystem.machine import explaining
from lnb.models.grown import Grown
from lnb.widgets.browser_scripts import Modules
from lnb.widgets.controls import Editor
from lnb.widgets.markup import block, counted, put, stacked, styled
from lnb.widgets.parts import Part

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

SHOWN_MODULES, LEAD_IN, MOST_STEPS_BACK = 240, 40, 200
LIT = 0.93, 0.2, 0.62  # A pink that no plant here has.
INSPECTING = "Tracing the rules"
HINT = "Click a module, an organ or a rule, and the other two light up."


class Inspector(Part):
    def __init__(self, explorer: "Explorer[Any]") -> None:
        self._explorer = explorer
        explorer.inspector = self
        self.modules = Modules(explorer.picking(self.choose_module))
        self.story = styled(w.HTML(), "lnb-story", "lnb-scrolls")
        self._rule: int | None = None  # A chosen rule stays chosen while time moves.
        self._chosen: Ints = np.empty(0, int)
        self._chosen_in: dict[str, Any] = {}
        super().__init__(stacked(styled(self.modules, "lnb-word"), self.story))

    def choose_module(self, position: int) -> None:
        if position < 0:  # A part that is only drawn.
            self._explorer.clicked(position)
        else:
            self._explorer.pacer.run(INSPECTING, partial(self._trace_module, position))

    def choose_line(self, line: int) -> None:
        self._explorer.pacer.run(INSPECTING, partial(self._trace_line, line))

    def _trace_module(self, position: int) -> None:
        model = self._explorer.model
        maker = model.derivation.maker(model.step, position).partition(":")[0]
        self._explorer.tell(
            f"{model.word.labelled(position)} is module {position + 1:,}, made by {maker}"
        )
        rule = int(model.derivation.makers(model.step)[position])
        self._rule = None
        self._light(np.array([position]), rule, _story(model, position))
        self._explorer.draw()

    def _trace_line(self, line: int) -> None:
        program = self._explorer.model.loaded.program
        spans = enumerate(explaining.lines_of(program, rule) for rule in program.rules)
        rule = next((number for number, lines in spans if line in lines), None)
        if rule is not None or self._rule is not None or len(self._chosen):
            self.choose_rule(rule)
            self._explorer.draw()

    def choose_rule(self, rule: int | None) -> None:
        self._rule, model = rule, self._explorer.model
        if self._rule is None:
            return self._light(np.empty(0, int), -1, block(HINT, "lnb-quiet"))
        program = model.loaded.program
        rule = program.rules[self._rule]
        if any(rule is each for each in program.grammar.homomorphism.rules):
            chosen, verb = model.word.positions(rule.predecessor[0].name), "is for drawing"
        else:
            chosen, verb = (
                np.flatnonzero(model.derivation.makers(model.step) == self._rule),
                "wrote",
            )
        text = f"This rule {verb} {counted(len(chosen), 'module')} of this word."
        self._light(chosen, self._rule, block(text))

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
        if values != self._chosen_in:
            is_same_text = values["rules"] == self._chosen_in.get("rules")
            self.choose_rule(self._rule if is_same_text else None)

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
        put(self.modules, first=first, texts=texts, lit=lit, size=len(word))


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
        if step == model.time:  # Otherwise time does not count steps.
            tell("In the next step:", explaining.rewriting(derivation, step, position))
    except LnbError as error:
        parts.append(block(str(error)))
    return "".join(parts)
