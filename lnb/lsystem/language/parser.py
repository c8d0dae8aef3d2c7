"""The parser of rule text, in book notation or as a cpfg file."""

import re
from functools import partial
from itertools import pairwise

from lnb.errors import unknown
from lnb.lsystem.language import names
from lnb.lsystem.language.expressions import ARROW, NAME
from lnb.lsystem.language.prose import words_in
from lnb.lsystem.language.rules import RuleParser
from lnb.lsystem.language.source import Source
from lnb.lsystem.language.syntax import Array, Function, Grammar, Node, Points, Section

# The names that are longer than a character. cpfg reads these a character at a time.
LONG_NAMES = r"@(?:G[scetr]|T[sidpfx]|D[id]|P[SCD]|b[oc]|[^\s(\[\]])|\?[PHLUE]|~[^\s(\[\]]"

_SETTINGS = {
    "derivationlength": "steps", "steps": "steps", "iterations": "steps", "n": "steps",
    "angle": "angle", "delta": "angle", "δ": "angle",
    "seed": "seed", "width": "width", "widthscale": "width scale", "tropism": "tropism",
}  # fmt: skip
_REACH = 5000  # How far an arrow is sought after a setting, as a line may hold any number of them.
_HEADER = re.compile(
    r"(?i)(?:#[ \t]*(?=ignore|consider))?(?:"
    r"(?P<with_colon>lsystem|axiom|ω|w|omega|start[ \t]*each|end[ \t]*each|start|end|define"
    r"|ignore|consider|environment|maximum[ \t]*depth"
    r"|variables|constants|alphabet|rules|productions"
    r"|derivation[ \t]*length|steps|iterations|n|angle|delta|δ|seed|width|tropism)[ \t]*[:=]"
    r"|(decomposition|homomorphism|endlsystem|ring[ \t]*lsystem|ignore|consider)\b[ \t]*:?"
    r"|(?P<with_name>table|function|blade)[ \t]+(?=\w)"
    rf"|(draw|move|sense|width[ \t]*scale)[ \t]*[:=](?!.{{0,{_REACH}}}{ARROW}))"
)
_AXIOM_LABEL = r"(?im)^[^\S\n]*(axiom|ω|start)\s*[:=]\s*[^\s{]"
_ANOTHER_SENSE = (
    r"(?i),[ \t]*(?!decomposition|homomorphism|endlsystem|ignore|consider)"
    rf"(?:light\([^\n]*\)|{NAME})[ \t]*(?:[,;\n]|\Z)"
)
_MODULE_HINT = "For example: module Bud(vigour), Leaf(area, age). Indent a line that continues it."


def is_cpfg(text: str) -> bool:
    first_line = r"(?im)^[ \t\ufeff]*(?:/\*.{0,200}?\*/[ \t]*)?lsystem[ \t]*:"
    return bool(re.search(first_line, text.replace("\r", "\n")))


def _keyword(header: re.Match[str]) -> str:
    """The header's word, as it was typed."""
    return header[header.lastindex or 0]


class Parser(RuleParser):
    def __init__(self, source: Source, cpfg: bool) -> None:
        name_pattern = r"\S" if cpfg else rf"{LONG_NAMES}|\S"
        super().__init__(source, cpfg, name_pattern)
        self._main = self.grammar  # `grammar` moves on to each sub-L-system.
        self._section = self.grammar.always
        self._indent = 0
        self._declarations: dict[int, int] = {}  # Where each starts, and where it ends.

    def parse(self) -> Grammar:
        if not self.cpfg:
            self._declare_modules()
        while self._next_statement():
            start = self.at
            if start in self._declarations:
                self.at = self._declarations[start]
            elif header := self._header(start):
                self.at = header.end()
                keyword = re.sub(r"\s", "", _keyword(header).lower())
                self._declaration(keyword, start)
            elif self._is_bare_axiom():
                self._axiom(start)
            else:
                self._rules()
            # Settings may share a line, as in "n=5, δ=25°".
            if not self.take("[,;]") and not self.peek(r"\n|\Z"):
                hint = "Put each rule on a line of its own."
                self.fail("Expected the end of the line here.", hint)
        if self._main.axiom is None:
            self.fail("There is no axiom.", "Add a line such as Axiom: A", at=0)
        return self._main

    def _declare_modules(self) -> None:
        """These lines are read first, so they may stand anywhere."""
        for found in names.DECLARATION.finditer(self.text):
            self.at = found.start()
            self._next_statement()
            start = self.at
            self.at = found.end()
            self._declare_module()
            while self.take(","):
                self._declare_module()
            self.take(r"(?:;[ \t]*)?(?:#|//).*")  # A comment may follow.
            if not self.peek(r";|\n|\Z"):
                self.fail("Expected a comma or the end of the line here.", _MODULE_HINT)
            self._declarations[start] = self.at
            self._name_pattern = rf"{NAME}|{LONG_NAMES}|\S"
        self.at = 0

    def _declare_module(self) -> None:
        name = self.need(NAME, "a module's name", _MODULE_HINT)
        at = self.at - len(name)
        parameter = partial(self.need, NAME, "a parameter's name", _MODULE_HINT)
        parameters = self.listed("()", parameter) if self.peek(r"\(") else ()
        if name in self._declared:
            self.fail(f"{name} is declared twice.", "Keep one of the two.", at)
        if len(set(parameters)) < len(parameters):
            self.fail(f"{name} has two parameters of one name.", "Rename one.", at)
        self._declared[name] = parameters

    def _names_in(self, text: str) -> set[str]:
        named: set[str] = set()
        for run in re.findall(self._name_pattern, text):
            modules = names.split(run, self._declared)
            if words_in(run, ()) and modules == list(run):
                at = self.text.rfind(run, 0, self.at)
                self.fail(unknown("module", run, self._declared), at=at)
            named.update(modules)
        return named

    def _next_statement(self) -> bool:
        self.at = re.compile(r"\s*").match(self.text, self.at).end()  # type: ignore[union-attr]
        start = self.text.rfind("\n", 0, self.at) + 1
        line = self.text[start : min(self.at, start + _REACH)]
        margin = line.removesuffix(line.lstrip())
        self._indent = len(margin.expandtabs())
        self._arrow_due = False
        return self.at < len(self.text)

    def _line(self, start: int, most: int | None = None) -> str:
        """The rest of the line, without the texts of its labels."""
        end = start + most if most else self.text.find("\n", start)
        line = self.text[start:end].partition("\n")[0]
        return re.sub(r'\(\s*"[^"]*"', "(", line)

    def _header(self, start: int) -> re.Match[str] | None:
        """`n : x > 0 --> ...` is a rule for the module n. In cpfg, any word may be modules."""
        found = _HEADER.match(self.text, start)
        if not found:
            return None
        word = _keyword(found)
        is_declared = word in self._declared
        if is_declared and found["with_name"]:
            return None
        may_be_letters = found["with_colon"] and (self.cpfg or len(word) == 1)
        may_be_modules = is_declared or may_be_letters
        if may_be_modules and re.search(ARROW, self._line(start, _REACH)):
            return None
        return found

    def line_continues(self, start: int) -> bool:
        line_start = self.text.rfind("\n", 0, start) + 1
        indent = len(self.text[line_start:start].expandtabs())
        deeper = indent > (0 if self.cpfg else self._indent)
        if self._header(start) or not deeper:
            return False
        return self._arrow_due or not re.search(ARROW, self._line(start))

    def _is_bare_axiom(self) -> bool:
        """The book prints some axioms with no label, above the rules."""
        if self.cpfg or self.grammar.axiom or self.grammar.always.rules:
            return False
        if re.search(rf"{ARROW}|[:=]", self._line(self.at)):
            return False
        return not re.search(_AXIOM_LABEL, self.text)

    def _declaration(self, keyword: str, at: int) -> None:
        starts_word = keyword == "start" and not self._skip_to_block()
        if starts_word or keyword in ("axiom", "ω", "w", "omega"):
            self._axiom(at)
            return
        if keyword in _SETTINGS:
            self._setting(keyword)
            return
        match keyword:
            case "start" | "starteach" | "endeach" | "end":
                self._global_block(keyword)
            case "decomposition" | "homomorphism":
                self.take(r"(no +)?warnings")
                self._section = getattr(self.grammar, keyword)
            case "ignore":
                self.grammar.ignore |= self._names_in(self.take(r"[^\n]+"))
            case "consider":
                named = self._names_in(self.take(r"[^\n]+"))
                self.grammar.consider = named | (self.grammar.consider or set())
            case "draw":
                self.grammar.drawn |= self._step_names(keyword)
            case "move":
                self.grammar.moving |= self._step_names(keyword)
            case "variables" | "constants" | "alphabet":
                self.take(r"[^\n]*")
            case "ringlsystem":
                self.grammar.ring = True
            case "define":
                self._arrays()
            case "table":
                self._table()
            case "function":
                self._function()
            case "blade":
                self._blade()
            case "environment":
                self.grammar.environment = self.need(self._name_pattern, "one symbol")
            case "sense":
                self._sense()
            case "maximumdepth":
                self._maximum_depth()
            case "lsystem":
                self._label()
            case "endlsystem":
                self._end_of_lsystem()
            case _:
                if not self.peek(r"\n"):  # "rules:" may have them on the same line.
                    self._rules()

    def _setting(self, keyword: str) -> None:
        values = [self.expression()]
        while keyword == "tropism" and self.take(","):
            values.append(self.expression())
        if keyword == "seed" and self._section is self.grammar.homomorphism:
            return  # The seed of a homomorphism only steadies cpfg's animation.
        self.grammar.settings[_SETTINGS[keyword]] = tuple(values)

    def _global_block(self, keyword: str) -> None:
        may_be_first = keyword.endswith("each") and not self.cpfg
        is_first = may_be_first and self.take(r"first\b")
        self._skip_to_block()
        blocks = self.grammar.blocks.setdefault(keyword, [])
        position = 0 if is_first else len(blocks)
        blocks.insert(position, self.block())

    def _step_names(self, keyword: str) -> set[str]:
        listed = self.need(r"[^\n]+", "the symbols", f"For example: {keyword}: A B")
        return self._names_in(listed.replace(",", " "))

    def _skip_to_block(self) -> bool:
        """Move to a { if one comes next, even on a later line, and say whether one did."""
        found = re.compile(r"\s*(?=\{)").match(self.text, self.at)
        if found:
            self.at = found.end()
        return found is not None

    def _label(self) -> None:
        at = self.at
        number = re.search(r"\d{1,9}", self.take(r"[^\n]*"))
        self.grammar.label = float(number[0]) if number else 0
        earlier = [self._main, *self._main.subsystems][:-1]
        if any(other.label == self.grammar.label for other in earlier):
            self.fail("Another L-system has this number.", "Give each its own.", at)

    def _end_of_lsystem(self) -> None:
        """Any text up to the next L-system is passed over."""
        another = re.compile(r"(?i)\n[ \t]*lsystem\s*:").search(self.text, self.at)
        if not another:
            self.at = len(self.text)
            return
        self.at = another.start()
        self.grammar = Grammar(self.source, self.cpfg)
        self._main.subsystems.append(self.grammar)
        self._section = self.grammar.always

    def _axiom(self, at: int) -> None:
        if self.grammar.axiom is not None:
            self.fail("There is already an axiom.", "Keep one of the two.", at)
        self.grammar.axiom = self._successor(ARROW)
        if not self.grammar.axiom:
            self.fail("The axiom is empty.", "For example: Axiom: A")

    def _sense(self) -> None:
        """A name that is not built in needs a function, which loading looks for."""
        hint = "For example: sense: light, or sense: light(120, 40) for a sun"
        built_in = r"(?i)(?:light|(?:nearest +)?neighbou?r)\b"
        if written := self.take(built_in):
            name = "light" if written.lower() == "light" else "neighbour"
        else:
            name = written = self.need(NAME, "light or neighbour", hint)
        self._main.senses.pop(name, None)  # A sense that is named again moves to the end.
        self._main.senses[name] = self.at - len(written)

        if name == "light" and self.peek(r"\("):
            at = self.at
            sun = self.listed("()", self.expression)
            if len(sun) != 2:
                self.fail("A sun is an azimuth and an elevation.", hint, at)
            self._main.settings["sun"] = sun
        if self.peek(_ANOTHER_SENSE):
            self.take(",")
            self._sense()

    def _maximum_depth(self) -> None:
        if self._section not in (self.grammar.decomposition, self.grammar.homomorphism):
            self.fail("A maximum depth belongs under decomposition or homomorphism.")
        self._section.depth = self.expression()

    def _table(self) -> None:
        name = self.need(r"\w+", "the table's name")
        if name in self.grammar.tables:
            self.fail(f"There is already a table called {name}.", at=self.at - len(name))
        self._section = self.grammar.tables[name] = Section()
        if self.take(":") and not self.peek(r"\n"):
            self._section.condition = self.expression()

    def _points(self) -> Points:
        points = []
        while self.peek(r"\("):
            at = self.at
            pair = self.listed("()", self.expression)
            if [value.kind for value in pair] != ["number", "number"]:
                self.fail("A point is two numbers.", "For example: (0.5, 1)", at)
            x, y = pair
            points.append((x.value, y.value))
            self.take(",")
        return tuple(points)

    def _function(self) -> None:
        name = self.need(NAME, "the function's name")
        formals = self.listed("()", lambda: self.need(NAME, "a name"))
        self.need("=", "=", "For example: function size(age) = 1 - exp(-age)")
        at = self.at
        body = self._points() if self.take(r"points\b") else self.expression()
        if not isinstance(body, Node) and not (formals and _is_rising(body)):
            self.fail("Points need an argument, and x values that rise.", "As in (0, 0) (1, 5)", at)
        self.grammar.functions[name] = Function(formals, body)

    def _blade(self) -> None:
        name = self.need(r"\w", "one letter")
        self.need(":", "a colon", "For example: blade k: (0, 0) (0.2, 0.6) (0.7, 0.5) (1, 0)")
        points = self._points()
        if len(points) < 4:
            self.fail("An outline needs four points or more.", "Each is (along, half-width).")
        self.grammar.blades[f"~{name}"] = points

    def _arrays(self) -> None:
        self._skip_to_block()
        self.need(r"\{", "{", "For example: Define: { array a[3] = {1, 2, 3}; }")
        self._open += 1
        while not self.take(r"\}"):
            self.take(r"(?i)array\b")
            at = self.at
            name = self.need(NAME, "an array's name or }")
            shape = self._variable(name, at).parts
            if not shape:
                self.fail("Expected a size, such as [10].")
            values = self.listed("{}", self.expression) if self.take("=") else ()
            self.grammar.arrays[name] = Array(shape, values, at)
            self.take("[,;]")
        self._open -= 1

    def _rules(self) -> None:
        """One rule, or a list of them as in "(A → AB), (B → A)"."""
        rules = self._section.rules
        if not self.peek(r"\("):
            rules.append(self._rule(ending=":"))
        while self.take(r"\("):
            rules.append(self._rule(ending=r"[:)]"))
            self.need(r"\)", ")")
            self.take(",")


def _is_rising(points: Points) -> bool:
    xs = [x for x, _ in points]
    return bool(xs) and all(a < b for a, b in pairwise(xs))
