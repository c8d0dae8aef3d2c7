"""The parser of one rule, and of the rows of modules in it."""

from lnb.lsystem.language import names
from lnb.lsystem.language.expressions import ARROW, ExpressionParser
from lnb.lsystem.language.source import Source
from lnb.lsystem.language.syntax import Grammar, Item, Items, Node, Rule

_LABEL = r"(?:[pPhHdD][0-9₀-₉]+[a-z]?|rule [0-9]+|[0-9]+\.)[ \t]*:"
_REPEAT = r"repeat[ \t]*\("
# Where no module is declared, repeat(2) with no brace after it is six modules, as in the book.
_PLAINLY_REPEAT = rf"{_REPEAT}[^\n{{]{{0,200}}\{{"
_NOTHING = "*", "ε"  # These stand for an empty context or successor.
_RULE_HINT = "A rule looks like A --> AB, and the start like Axiom: A"


class RuleParser(ExpressionParser):
    def __init__(self, source: Source, cpfg: bool, name_pattern: str) -> None:
        super().__init__(source, cpfg)
        self.grammar = Grammar(source, cpfg, texts=self.texts)
        self._name_pattern = name_pattern
        self._declared = self.grammar.modules
        self._arrow_due = False  # It is true while the left side of a rule is being read.

    def _rule(self, ending: str) -> Rule:
        at = self.at
        self._arrow_due = True
        label = None if self.cpfg else self.peek(_LABEL)
        if label and label[0].rstrip(": \t") not in self._declared:
            self.at = label.end()

        # Only the sign after a row of modules shows that it was a context.
        new_left: Items = ()
        left: Items = ()
        predecessor = self._pattern()
        if self.take("<<"):
            new_left = predecessor
            predecessor = self._pattern()
        if self.take("<"):
            left = predecessor
            predecessor = self._pattern()
        if not predecessor:
            self.fail("This rule has no predecessor.", _RULE_HINT)
        right = self._pattern() if self.take(">") else ()

        before = condition = after = None
        if self.take(":"):
            before = self.block() if self.peek(r"\{") else None
            if not self.take(r"\*") and not self.peek(rf"\{{|{ARROW}"):
                condition = self.expression()
            after = self.block() if self.peek(r"\{") else None
        self.need(ARROW, "an arrow", _RULE_HINT)
        self._arrow_due = False

        balanced = _stray_bracket(predecessor) is None
        successor = self._successor(f"{ending}|{ARROW}", balanced=balanced)
        weight = self.expression() if self.take(":") else None
        return Rule(
            new_left=new_left,
            left=left,
            predecessor=predecessor,
            right=right,
            before=before,
            condition=condition,
            after=after,
            successor=successor,
            weight=weight,
            at=at,
        )

    def _pattern(self) -> Items:
        """A predecessor or a context."""
        items = self._items(rf"[<>:]|{ARROW}")
        for item in items:
            for argument in item.arguments:
                if argument.kind != "name":
                    hint = "Name it and test it in a condition, as in A(x) : x == 1 --> B"
                    self.fail("Left of the arrow, a parameter must be a name.", hint, argument.at)
        return items

    def _successor(self, ending: str, balanced: bool = True, is_repeated: bool = False) -> Items:
        items = self._items(ending, is_repeated=is_repeated)
        stray = _stray_bracket(items)
        if stray and balanced and not self.cpfg:
            whole = "repeat" if is_repeated else "rule"
            hint = f"Each [ needs a ] after it, in the same {whole}."
            self.fail(f"This {stray.name} has no partner.", hint, stray.at)
        return items

    def _items(self, ending: str, is_repeated: bool = False) -> Items:
        items: list[Item] = []
        open_polygons = 0  # A } ends a repeat only if it closes no polygon.
        while not self.peek(rf"\n|\Z|{ending}"):
            if is_repeated and not open_polygons and self.peek(r"\}"):
                break
            new = self._repeat() if self._repeat_is_next() else self._run()
            items += new
            for item in new:
                if item.name == "{":
                    open_polygons += 1
                elif item.name == "}":
                    open_polygons -= 1
        return tuple(items)

    def _run(self) -> list[Item]:
        """A module with its parameters, and any without that were typed against it."""
        at = self.at
        run = self.take(self._name_pattern)
        if run in "()":
            hint = "Parameters follow a module's name, as in F(2). Branches use [ and ]."
            self.fail(f"This {run} belongs to no module.", hint, at)
        argument = self._label_argument if run == "@L" else self.expression
        arguments = self.listed("()", argument) if self.peek(r"\(") else ()

        items = []
        module_names = names.split(run, self._declared) if self._declared else [run]
        for name in module_names:
            items.append(Item(name, (), at))
            at += len(name)
        items[-1] = items[-1]._replace(arguments=arguments)
        for item in items:
            self._check_parameters(item)
        return [item for item in items if item.name not in _NOTHING or item.arguments]

    def _check_parameters(self, item: Item) -> None:
        declared = self._declared.get(item.name)
        given = len(item.arguments)
        if declared is not None and len(declared) != given:
            wanted = "1 parameter" if len(declared) == 1 else f"{len(declared)} parameters"
            hint = f"It is declared as {names.signature(item.name, declared)}"
            self.fail(f"{item.name} takes {wanted}, not {given}.", hint, item.at)

    def _label_argument(self) -> Node:
        if self.peek('"'):
            return self.quoted()
        behind = self.text[max(0, self.at - 200) : self.at]
        is_first = behind.rstrip().endswith("(")
        if is_first and not self._arrow_due:
            line = self.source.place(self.at).line
            self.grammar.warnings.append(f'Line {line}: a label needs a text, as in @L("%g", x)')
        return self.expression()

    def _repeat_is_next(self) -> bool:
        if self.cpfg or self._arrow_due:
            return False
        pattern = _REPEAT if self._declared else _PLAINLY_REPEAT
        return self.peek(pattern) is not None

    def _repeat(self) -> list[Item]:
        hint = "For example: repeat(5) { /(72) [&(60) F] }"
        self.take("repeat")
        at = self.at
        arguments = self.listed("()", self.expression)
        if not arguments:
            self.fail("Expected a count.", hint)
        count, *others = arguments
        if [other.kind for other in others] not in ([], ["name"]):
            hint = "For example: repeat(5, i) { F(i) }, where i runs from 0 to 4"
            self.fail("A repeat takes a count, and may then name its counter.", hint, at)
        counter = others[0].value if others else ""
        repeat = Node("repeat", counter, (count,), count.at)

        self.need(r"\{", "{", hint)
        opened = self.at - 1
        self._open += 1
        items = self._successor(ARROW, is_repeated=True)
        if not self.take(r"\}"):
            self.fail("This { is never closed.", "Add a }", opened)
        self._open -= 1
        return [item._replace(repeats=(repeat, *item.repeats)) for item in items]


def _stray_bracket(items: Items) -> Item | None:
    opened = []
    for item in items:
        if item.name == "[":
            opened.append(item)
        elif item.name == "]":
            if not opened:
                return item
            opened.pop()
    return opened[-1] if opened else None
