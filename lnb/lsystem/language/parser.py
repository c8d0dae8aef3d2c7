"""The parser of rule text, in book notation or as a cpfg file."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from lnb.errors import unknown
from lnb.lsystem.language import names
from lnb.lsystem.language.expressions import ARROW, NAME, ExpressionParser
from lnb.lsystem.language.prose import words_in
from lnb.lsystem.language.source import Source
from lnb.lsystem.language.syntax import (
    Array,
    Function,
    Grammar,
    Item,
    Items,
    Node,
    Points,
    Rule,
    Section,
)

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
    r"(lsystem|axiom|ω|w|omega|start[ \t]*each|end[ \t]*each|start|end|define|ignore|consider"
    r"|environment|maximum[ \t]*depth|variables|constants|alphabet|rules|productions"
    r"|derivation[ \t]*length|steps|iterations|n|angle|delta|δ|seed|width|tropism)[ \t]*[:=]"
    r"|(decomposition|homomorphism|endlsystem|ring[ \t]*lsystem|ignore|consider)\b[ \t]*:?"
    r"|(table|function|blade)[ \t]+(?=\w)"
    rf"|(draw|move|sense|width[ \t]*scale)[ \t]*[:=](?!.{{0,{_REACH}}}{ARROW}))"
)
_LABEL = r"(?:[pPhHdD][0-9₀-₉]+[a-z]?|rule [0-9]+|[0-9]+\.)[ \t]*:"
_REPEAT = r"repeat[ \t]*\("
# Where no module is declared, repeat(2) with no brace after it is six modules, as in the book.
_PLAINLY_REPEAT = rf"{_REPEAT}[^\n{{]{{0,200}}\{{"
_ANOTHER_SENSE = (
    r"(?i),[ \t]*(?!decomposition|homomorphism|endlsystem|ignore|consider)"
    rf"(?:light\([^\n]*\)|{NAME})[ \t]*(?:[,;\n]|\Z)"
)
_MODULE_HINT = "For example: module Bud(vigour), Leaf(area, age). Indent a line that continues it."
_RULE_HINT = "A rule looks like A --> AB, and the start like Axiom: A"


def is_cpfg(text: str) -> bool:
    first_line = r"(?im)^[ \t\ufeff]*(?:/\*.{0,200}?\*/[ \t]*)?lsystem[ \t]*:"
    return bool(re.search(first_line, text.replace("\r", "\n")))


class Parser(ExpressionParser):
    def __init__(self, source: Source, cpfg: bool) -> None:
        super().__init__(source, cpfg)
        self.grammar = self._main = Grammar(source, cpfg, texts=self.texts)
        self._section = self.grammar.always
        self._name_pattern = r"\S" if cpfg else rf"{LONG_NAMES}|\S"
        self._indent = 0
        self._arrow_due = False
        self._declared = self._main.modules
        self._declarations: dict[int, int] = {}  # Where each starts, and where it ends.

    def parse(self) -> Grammar:
        self._declare_modules()
        while self._next_statement():
            start = self.at
            if start in self._declarations:
                self.at = self._declarations[start]
            elif header := self._header(start):
                self.at = header.end()
                self._declaration(re.sub(r"\s", "", header[header.lastindex or 0].lower()), start)
            elif self._is_bare_axiom():
                self._axiom(start)
            else:
                self._rules()
            # Settings may share a line, as in "n=5, δ=25°".
            if not self.take("[,;]") and not self.peek(r"\n|\Z"):
                self.fail(
                    "Expected the end of the line here.", "Put each rule on a line of its own."
                )
        if self._main.axiom is None:
            self.fail("There is no axiom.", "Add a line such as Axiom: A", 0)
        return self._main

    def _declare_modules(self) -> None:
        """These lines are read first, so they may stand anywhere."""
        for found in () if self.cpfg else names.DECLARATION.finditer(self.text):
            self.at = found.start()
            self._next_statement()
            start, self.at = self.at, found.end()
            self._declare_module()
            while self.take(","):
                self._declare_module()
            self.take(r"(?:;[ \t]*)?(?:#|//).*")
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
        runs = re.findall(self._name_pattern, text)
        for run in runs:
            if words_in(run, ()) and names.split(run, self._declared) == list(run):
                self.fail(
                    unknown("module", run, self._declared), at=self.text.rfind(run, 0, self.at)
                )
        return {name for run in runs for name in names.split(run, self._declared)}

    def _next_statement(self) -> bool:
        self.at = re.compile(r"\s*").match(self.text, self.at).end()  # type: ignore[union-attr]
        start = self.text.rfind("\n", 0, self.at) + 1
        line = self.text[start : min(self.at, start + _REACH)]
        self._indent = len(line[: len(line) - len(line.lstrip())].expandtabs())
        self._arrow_due = False
        return self.at < len(self.text)

    def _line(self, start: int, most: int | None = None) -> str:
        """The rest of the line, without the texts of its labels."""
        end = start + most if most else self.text.find("\n", start)
        return re.sub(r'\(\s*"[^"]*"', "(", self.text[start:end].partition("\n")[0])

    def _header(self, start: int) -> re.Match[str] | None:
        """`n : x > 0 --> ...` is a rule for the module n. In cpfg, any word may be modules."""
        found = _HEADER.match(self.text, start)
        if not found:
            return None
        word = found[found.lastindex or 0]
        if word in self._declared and found[3]:
            return None
        may_be_modules = word in self._declared or (found[1] and (self.cpfg or len(word) == 1))
        return None if may_be_modules and re.search(ARROW, self._line(start, _REACH)) else found

    def line_continues(self, start: int) -> bool:
        indent = len(self.text[self.text.rfind("\n", 0, start) + 1 : start].expandtabs())
        deeper = indent > (0 if self.cpfg else self._indent)
        if self._header(start) or not deeper:
            return False
        return self._arrow_due or not re.search(ARROW, self._line(start))

    def _is_bare_axiom(self) -> bool:
        """The book prints some axioms with no label, above the rules."""
        first = not (self.cpfg or self.grammar.axiom or self.grammar.always.rules)
        bare = first and not re.search(rf"{ARROW}|[:=]", self._line(self.at))
        return bare and not re.search(r"(?im)^[^\S\n]*(axiom|ω|start)\s*[:=]\s*[^\s{]", self.text)

    def _declaration(self, keyword: str, at: int) -> None:
        grammar = self.grammar
        starts_word = keyword == "start" and not self._block_next()
        if starts_word or keyword in ("axiom", "ω", "w", "omega"):
            self._axiom(at)
        elif keyword in ("start", "starteach", "endeach", "end"):
            is_first = keyword.endswith("each") and not self.cpfg and self.take(r"first\b")
            self._block_next()
            blocks = grammar.blocks.setdefault(keyword, [])
            blocks.insert(0 if is_first else len(blocks), self.block())
        elif keyword in _SETTINGS:
            values = [self.expression()]
            while keyword == "tropism" and self.take(","):
                values.append(self.expression())
            # The seed of a homomorphism only steadies cpfg's animation.
            if self._section is not grammar.homomorphism or keyword != "seed":
                grammar.settings[_SETTINGS[keyword]] = tuple(values)
        elif keyword in ("decomposition", "homomorphism"):
            self.take(r"(no +)?warnings")
            self._section = getattr(grammar, keyword)
        elif keyword in ("ignore", "consider"):
            named = self._names_in(self.take(r"[^\n]+"))
            if keyword == "ignore":
                grammar.ignore |= named
            else:
                grammar.consider = named | (grammar.consider or set())
        elif keyword in ("draw", "move"):
            listed = self.need(r"[^\n]+", "the symbols", f"For example: {keyword}: A B")
            named = self._names_in(listed.replace(",", " "))
            (grammar.drawn if keyword == "draw" else grammar.moving).update(named)
        elif keyword in ("variables", "constants", "alphabet"):
            self.take(r"[^\n]*")
        elif keyword == "ringlsystem":
            grammar.ring = True
        else:
            handlers: dict[str, Callable[[], object]] = {
                "define": self._arrays,
                "table": self._table,
                "function": self._function,
                "blade": self._blade,
                "environment": self._environment,
                "sense": self._sense,
                "maximumdepth": self._maximum_depth,
                "lsystem": self._label,
                "endlsystem": self._end_of_lsystem,
            }
            if keyword in handlers:
                handlers[keyword]()
            elif not self.peek(r"\n"):  # "rules:" may have them on the same line.
                self._rules()

    def _block_next(self) -> bool:
        found = re.compile(r"\s*(?=\{)").match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found is not None

    def _label(self) -> None:
        at, number = self.at, re.search(r"\d{1,9}", self.take(r"[^\n]*"))
        self.grammar.label = float(number[0]) if number else 0
        others = [self._main, *self._main.subsystems][:-1]
        if any(other.label == self.grammar.label for other in others):
            self.fail("Another L-system has this number.", "Give each its own.", at)

    def _end_of_lsystem(self) -> None:
        """Any text up to the next L-system is passed over."""
        another = re.compile(r"(?i)\n[ \t]*lsystem\s*:").search(self.text, self.at)
        self.at = another.start() if another else len(self.text)
        if another:
            self.grammar = Grammar(self.source, self.cpfg)
            self._main.subsystems.append(self.grammar)
            self._section = self.grammar.always

    def _axiom(self, at: int) -> None:
        if self.grammar.axiom is not None:
            self.fail("There is already an axiom.", "Keep one of the two.", at)
        self.grammar.axiom = self._successor(ARROW)
        if not self.grammar.axiom:
            self.fail("The axiom is empty.", "For example: Axiom: A")

    def _environment(self) -> None:
        self.grammar.environment = self.need(self._name_pattern, "one symbol")

    def _sense(self) -> None:
        """A name that is not built in needs a function, which loading looks for."""
        hint = "For example: sense: light, or sense: light(120, 40) for a sun"
        built_in = r"(?i)(?:light|(?:nearest +)?neighbou?r)\b"
        if written := self.take(built_in):
            name = "light" if written.lower() == "light" else "neighbour"
        else:
            name = written = self.need(NAME, "light or neighbour", hint)
        self._main.senses.pop(name, None)  # The order counts.
        self._main.senses[name] = self.at - len(written)
        if name == "light" and self.peek(r"\("):
            at, self._main.settings["sun"] = self.at, self.listed("()", self.expression)
            if len(self._main.settings["sun"]) != 2:
                self.fail("A sun is an azimuth and an elevation.", hint, at)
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
            at, pair = self.at, self.listed("()", self.expression)
            if [value.kind for value in pair] != ["number"] * 2:
                self.fail("A point is two numbers.", "For example: (0.5, 1)", at)
            points.append((pair[0].value, pair[1].value))
            self.take(",")
        return tuple(points)

    def _function(self) -> None:
        name = self.need(NAME, "the function's name")
        formals = self.listed("()", lambda: self.need(NAME, "a name"))
        self.need("=", "=", "For example: function size(age) = 1 - exp(-age)")
        at = self.at
        body = self._points() if self.take(r"points\b") else self.expression()
        if not isinstance(body, Node) and not (formals and rising(body)):
            self.fail("Points need an argument, and x values that rise.", "As in (0, 0) (1, 5)", at)
        self.grammar.functions[name] = Function(formals, body)

    def _blade(self) -> None:
        name = self.need(r"\w", "one letter")
        self.need(":", "a colon", "For example: blade k: (0, 0) (0.2, 0.6) (0.7, 0.5) (1, 0)")
        self.grammar.blades[f"~{name}"] = points = self._points()
        if len(points) < 4:
            self.fail("An outline needs four points or more.", "Each is (along, half-width).")

    def _arrays(self) -> None:
        self._block_next()
        self.need(r"\{", "{", "For example: Define: { array a[3] = {1, 2, 3}; }")
        self._open += 1
        while not self.take(r"\}"):
            self.take(r"(?i)array\b")
            at, name = self.at, self.need(NAME, "an array's name or }")
            shape = self._variable(name, at).parts or self.fail("Expected a size, such as [10].")
            values = self.listed("{}", self.expression) if self.take("=") else ()
            self.grammar.arrays[name] = Array(shape, values, at)
            self.take("[,;]")
        self._open -= 1

    def _rules(self) -> None:
        """One rule, or a list of them as in "(A → AB), (B → A)"."""
        if not self.peek(r"\("):
            self._rule(":")
        while self.take(r"\("):
            self._rule(r"[:)]")
            self.need(r"\)", ")")
            self.take(",")

    def _rule(self, ending: str) -> None:
        at = self.at
        self._arrow_due = True
        label = None if self.cpfg else self.peek(_LABEL)
        if label and label[0].rstrip(": \t") not in self._declared:
            self.at = label.end()
        new_left: Items = ()
        left: Items = ()
        right: Items = ()
        predecessor = self._pattern()
        if self.take("<<"):
            new_left, predecessor = predecessor, self._pattern()
        if self.take("<"):
            left, predecessor = predecessor, self._pattern()
        if not predecessor:
            self.fail("This rule has no predecessor.", _RULE_HINT)
        if self.take(">"):
            right = self._pattern()

        before = condition = after = None
        if self.take(":"):
            before = self.block() if self.peek(r"\{") else None
            if not self.take(r"\*") and not self.peek(rf"\{{|{ARROW}"):
                condition = self.expression()
            after = self.block() if self.peek(r"\{") else None
        self.need(ARROW, "an arrow", _RULE_HINT)
        self._arrow_due = False
        successor = self._successor(f"{ending}|{ARROW}", balanced=_imbalance(predecessor) is None)
        weight = self.expression() if self.take(":") else None
        self._section.rules.append(
            Rule(
                new_left, left, predecessor, right, before, condition, after, successor, weight, at
            )
        )

    def _items(self, ending: str, is_repeated: bool = False) -> Items:
        items: list[Item] = []
        polygons = 0
        while not self.peek(rf"\n|\Z|{ending}"):
            if is_repeated and not polygons and self.peek(r"\}"):
                break
            repeat = _REPEAT if self._declared else _PLAINLY_REPEAT
            is_repeat = not (self.cpfg or self._arrow_due) and self.peek(repeat)
            items += (new := self._repeat() if is_repeat else self._run())
            polygons += sum((item.name == "{") - (item.name == "}") for item in new)
        return tuple(items)

    def _run(self) -> list[Item]:
        """A module with its parameters, and any without that were typed against it."""
        at, run = self.at, self.take(self._name_pattern)
        if run in "()":
            hint = "Parameters follow a module's name, as in F(2). Branches use [ and ]."
            self.fail(f"This {run} belongs to no module.", hint, at)
        argument = self._label_argument if run == "@L" else self.expression
        arguments = self.listed("()", argument) if self.peek(r"\(") else ()
        items = []
        for name in names.split(run, self._declared) if self._declared else [run]:
            items.append(Item(name, (), at))
            at += len(name)
        items[-1] = items[-1]._replace(arguments=arguments)
        for item in items:
            self._check_parameters(item)
        return [item for item in items if item.name not in ("*", "ε") or item.arguments]

    def _check_parameters(self, item: Item) -> None:
        declared = self._declared.get(item.name)
        if declared is not None and len(declared) != len(item.arguments):
            wanted = "1 parameter" if len(declared) == 1 else f"{len(declared)} parameters"
            hint = f"It is declared as {names.signature(item.name, declared)}"
            self.fail(f"{item.name} takes {wanted}, not {len(item.arguments)}.", hint, item.at)

    def _repeat(self) -> list[Item]:
        hint = "For example: repeat(5) { /(72) [&(60) F] }"
        self.take("repeat")
        at = self.at
        count, *counter = self.listed("()", self.expression) or self.fail("Expected a count.", hint)
        if [name.kind for name in counter] not in ([], ["name"]):
            hint = "For example: repeat(5, i) { F(i) }, where i runs from 0 to 4"
            self.fail("A repeat takes a count, and may then name its counter.", hint, at)
        repeat = Node("repeat", counter[0].value if counter else "", (count,), count.at)
        self.need(r"\{", "{", hint)
        opened = self.at - 1
        self._open += 1
        items = self._successor(ARROW, is_repeated=True)
        if not self.take(r"\}"):
            self.fail("This { is never closed.", "Add a }", opened)
        self._open -= 1
        return [item._replace(repeats=(repeat, *item.repeats)) for item in items]

    def _label_argument(self) -> Node:
        if self.peek('"'):
            return self.quoted()
        if self.text[max(0, self.at - 200) : self.at].rstrip()[-1:] == "(" and not self._arrow_due:
            line = self.source.place(self.at).line
            self.grammar.warnings.append(f'Line {line}: a label needs a text, as in @L("%g", x)')
        return self.expression()

    def _pattern(self) -> Items:
        items = self._items(rf"[<>:]|{ARROW}")
        for argument in (argument for item in items for argument in item.arguments):
            if argument.kind != "name":
                hint = "Name it and test it in a condition, as in A(x) : x == 1 --> B"
                self.fail("Left of the arrow, a parameter must be a name.", hint, argument.at)
        return items

    def _successor(self, ending: str, balanced: bool = True, is_repeated: bool = False) -> Items:
        items = self._items(ending, is_repeated)
        stray = _imbalance(items)
        if stray and balanced and not self.cpfg:
            hint = f"Each [ needs a ] after it, in the same {'repeat' if is_repeated else 'rule'}."
            self.fail(f"This {stray.name} has no partner.", hint, stray.at)
        return items


def _imbalance(items: Items) -> Item | None:
    opened = []
    for item in items:
        if item.name == "[":
            opened.append(item)
        elif item.name == "]" and not (opened and opened.pop()):
            return item
    return opened[-1] if opened else None


def rising(points: Points) -> bool:
    return len(points) > 0 and all(a[0] < b[0] for a, b in pairwise(points))
