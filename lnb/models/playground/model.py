"""Any L-system, from its text."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from os import PathLike
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from lnb import limits
from lnb.errors import LnbError
from lnb.lsystem import checks, cpfg
from lnb.lsystem.language.parser import is_cpfg
from lnb.lsystem.machine.compiler import MOST_STEPS
from lnb.lsystem.pasted import load_pasted
from lnb.lsystem.turtle.view import book_view
from lnb.models.base import Preset, result
from lnb.models.derived import Loaded, shipped
from lnb.models.grown import Formula, Grown
from lnb.models.parameters import Flag, Frozen, Integer, Named, Real, Text
from lnb.support.text_files import as_path

USUAL_STEPS = 4
# To look for mistakes, `notes` grows a plant no further than these.
PROBE_STEPS = 200
PROBE_MODULES = 5000

_TITLES = {
    "tree": "A tree with leaves",
    "fibonacci": "The Fibonacci word",
    "koch": "Koch's snowflake",
    "dragon": "The dragon curve",
    "weed": "A bracketed weed",
    "meadow": "A meadow, by chance",
    "fern": "A fern frond",
    "seasons": "Two seasons, two tables",
    "sunflower": "A sunflower head",
    "signal": "Flowering by a signal",
    "shade": "A tree that sheds shaded branches",
    "neighbours": "Two trees that grow apart",
}


_PRESETS = {
    name: Preset(title, {"rules": shipped(__package__, f"presets/{name}.l")})
    for name, title in _TITLES.items()
}


# These two take the limit on depth only so that a change to it misses the cache.
@lru_cache(maxsize=8)
def _load_cpfg(
    text: str, view: str, files: Frozen, defines: Frozen, functions: Frozen, _depth_limit: int
) -> Loaded:
    return Loaded(*cpfg.load(text, view, files, defines, functions))


@lru_cache(maxsize=32)
def _load_pasted(
    text: str,
    defines: Frozen,
    functions: Frozen,
    entry: str,
    inputs: tuple[str, ...],
    _depth_limit: int,
) -> Loaded:
    program, numbers = load_pasted(text, defines, functions, entry, inputs)
    return Loaded(program, book_view(program), numbers)


class LSystem(Grown, kw_only=False):
    """An L-system in book notation, or a cpfg file. Without `time`, the text's own is used.

    Examples
    --------
    >>> import lnb
    >>> print(lnb.LSystem("Axiom: A\\nA --> AB\\nB --> A", time=4).word)
    ABAABABA
    """

    _presets = _PRESETS
    _cap = "modules"
    _not_for_the_rules = "time", "seed", "verbatim"
    _hidden_from_tab = "from_first_release", "written_steps"

    rules: Text = Text(_PRESETS["tree"].values["rules"], help="The rule text.")
    defines: Named = Named(Real(0, -1e300, 1e300, help=""), help="New values for numeric #defines.")
    functions: Named = Named(Formula("0", help=""), help="New bodies for named functions.")
    view: Text = Text("", help="For a cpfg file, the text of its view file.")
    files: Named = Named(Text("", help=""), help="For a cpfg file, the other files that it uses.")
    entry: Text = Text(
        "", help="For a Fractint file, the name of the entry to grow; else the first."
    )
    verbatim: Flag = Flag(
        False,
        help="Read the text as book notation alone, with each #define pasted in as C would. "
        "Nothing is tidied or checked.",
    )
    seed: Integer = Integer(
        0,
        0,
        2**32 - 1,
        slider=(0, 99),
        help="The seed of the random choices. It is added to the text's own seed.",
    )
    time: Integer = Integer(
        USUAL_STEPS, 0, MOST_STEPS, slider=(0, 10), symbol="n", unit="steps",
        help="The number of derivation steps. If it is not given, the text's own is used.",
    )  # fmt: skip

    if not TYPE_CHECKING:  # Type checkers take the signature from the declarations.

        def __init__(self, /, rules=rules.default_value, **values):
            super().__init__(rules=rules, **values)
            if "time" not in values:
                self.time = self.written_steps(self.parameters)

    @classmethod
    def from_file(
        cls, path: str | PathLike[str], view: str | PathLike[str] | None = None, **values: Any
    ) -> Self:
        r"""Read a rule file and, if it is a cpfg file, the files beside it that it uses.

        The model's `notes` are also given as warnings.

        Parameters
        ----------
        path : str or path
            The rule file.
        view : str or path, optional
            For a cpfg file, a view file in place of the one beside it.
        **values
            Any parameters, such as `time`, or `entry` for a Fractint file.

        Returns
        -------
        LSystem
            The model, which holds the text of the files and no longer needs them.

        Examples
        --------
        >>> import lnb
        >>> from pathlib import Path
        >>> _ = Path("stem.l").write_text("n = 2\nAxiom: F\nF --> FF")
        >>> print(lnb.LSystem.from_file("stem.l").word)
        FFFF
        """
        usage = 'LSystem.from_file("plant.l", view="plant.v")'
        view_path = None if view is None else as_path(view, usage)
        from_files = cpfg.read_folder(as_path(path, usage), view_path)
        model = cls(**from_files | values)
        for note in model.notes:
            warnings.warn(note, stacklevel=2)
        return model

    def _read_rules(self, values: Mapping[str, Any]) -> Loaded:
        text = values["rules"]
        defines = values["defines"]
        functions = values["functions"]
        if is_cpfg(text):
            view = values["view"]
            return _load_cpfg(text, view, values["files"], defines, functions, limits.depth)
        if values["verbatim"]:
            return super()._read_rules(values)

        inputs = self._inputs(values)
        entry = values["entry"]
        loaded = _load_pasted(text, defines, functions, entry, tuple(inputs), limits.depth)
        if not inputs:
            return loaded
        return loaded._replace(program=loaded.program.given(inputs))

    def written_steps(self, values: Mapping[str, Any]) -> int:
        """The number of steps that the rule text in `values` asks for."""
        settings = self._load(values).program.settings
        return int(settings["steps"][0]) if "steps" in settings else USUAL_STEPS

    @property
    def notes(self) -> list[str]:
        """What is doubtful in the rules or their drawing, each with the line that mends it."""
        return [*super().notes, *self._stillness_notes, *self._width_notes]

    @result
    def _stillness_notes(self) -> list[str]:
        """A note, if no rule ever applies."""
        program = self.loaded.program
        steps = max(self.time, USUAL_STEPS)
        is_explained = any("can never match" in note for note in program.warnings)
        if program.grammar.cpfg or self.verbatim or is_explained or steps > PROBE_STEPS:
            return []
        try:
            stands_still = checks.stands_still(self.derivation, steps)
        except LnbError:  # Reading the word will say why.
            return []
        if not stands_still:
            return []
        problem = f"No rule ever applies in {steps} steps, so the word stays the axiom."
        return [f"{problem} {self._advice_on_stillness(steps)}"]

    def _advice_on_stillness(self, steps: int) -> str:
        """Suggest a line that ignores the turtle's orders, if a trial shows that it would help."""
        with suppress(LnbError):
            line = checks.line_of_ignored(self.loaded.program.grammar)
            if line:
                twin = self.with_changes(rules=f"{line}\n{self.rules}")
                if not checks.stands_still(twin.derivation, steps):
                    return f"For context to skip the turtle's orders, add {line}"
        return "Check the rules' contexts and conditions."

    @result
    def _width_notes(self) -> list[str]:
        """A note, if the stems are so wide that they bury the drawing."""
        view = self.loaded.view
        if view.cpfg or view.hairlines or self.verbatim:
            return []
        try:
            image, _ = self.derivation.image(self._probe_step())
            return checks.buried(image, view)
        except LnbError:  # Reading the word will say why.
            return []

    def _probe_step(self) -> int:
        """`time`, or an earlier step if the plant grows large, so that notes stay quick."""
        last = min(self.time, PROBE_STEPS)
        for step in range(last):
            if len(self.derivation.stage(step).word) >= PROBE_MODULES:
                return step
        return last

    @classmethod
    def from_first_release(cls, values: Mapping[str, Any]) -> Self:
        """The model that lnb 0.1.0 saved with these parameters. It read all text verbatim."""
        model = cls(**values, verbatim=True)
        with suppress(LnbError):
            tidied = model.with_changes(verbatim=False)
            model.verbatim = not model.loaded.program.derives_as(tidied.loaded.program)
        return model

    @property
    def main_table(self) -> pd.DataFrame:
        if self.loaded.program.alphabet.declared:
            return self.organs
        word = self.word
        table = pd.DataFrame(word.parameters_at(np.arange(len(word))))
        table.columns = [f"parameter_{number + 1}" for number in range(table.shape[1])]
        names = np.array([name for name, _ in word.alphabet.kinds])
        table.insert(0, "module", names[word.symbols])
        return table

    def _changed(self) -> dict[str, Any]:
        """The text sets the usual time, so the time is always worth saying."""
        return super()._changed() | {"time": self.time}
