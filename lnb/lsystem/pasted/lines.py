"""Lines as pages and worksheets write them, brought to book notation one at a time."""

import re
from difflib import get_close_matches

from lnb.lsystem.language.names import DECLARATION
from lnb.lsystem.pasted.chances import IN_ARROW, ON_ITS_OWN_LINE, Production, with_weights
from lnb.lsystem.pasted.legend import Prose
from lnb.lsystem.pasted.markup import outside_brackets, plain, unwrapped
from lnb.lsystem.pasted.traced import Traced, joined
from lnb.lsystem.pasted.vocabulary import (
    ANOTHER_HEADING,
    ARROW,
    EQUALS,
    HEADING,
    LABEL,
    LEGEND,
    LONGEST_LINE,
    NUMBER,
    OWN_LINE,
    OWN_WORDS,
    PREDECESSOR,
    angle_in,
    count_in,
)

_SLIP_IN_A_CONDITION = re.compile(r"\w+\([\w, ]+\) *:[^:>]*=>[^:>]*-->")  # => in place of >=
_NAMES_AXIOM = r"(?im)^[^\w\n]*(?:axiom|premise)|axiom\W*$"
# What stands in a module's brackets, unless the module is a predecessor.
_FORMULA = rf"(?<=\S)\(([^()\n]*+)(?!\)\s*(?:[:=]|{ARROW}))"
_CONSTANT = rf"(?:(?i:variable|let) )?(?P<name>[^\W\d]\w*) *[:=] *(?P<value>{NUMBER})°?;?"
_ARITHMETIC_OR_MACRO = r"[\s\d.()*/+]+|\w+\(.*\)|[A-Z_\d]+"


def _indent(line: Traced) -> int:
    return len(line.text) - len(line.text.lstrip())


def _goes_on(statement: str) -> bool:
    """Whether a bracket is still open. After the arrow, { only starts a polygon."""
    head = statement.partition("→")[0]
    return statement.count("(") > statement.count(")") or head.count("{") > head.count("}")


def _names_for_angle(text: str) -> list[str]:
    """Those of the angle's short names that stand just once, so that no rule can be using them."""
    return [
        name
        for name in ("d", "a", "da")
        if len(re.findall(rf"(?<![a-z]){name}(?![a-z]{{2}})", text)) == 1
    ]


def _gap_between_clauses(sign: str, space: str) -> str:
    """The pattern of what parts one rule or setting from the next on a line."""
    rule = rf"[({{]?\s*(?:[pP]\d+ ?: ?)?{PREDECESSOR}\s*{sign}"
    setting = rf"{ANOTHER_HEADING}|[^\W\d]\w*\s*=\s*{NUMBER}\b(?!.*{ARROW})"
    before_rule = rf"(?<!\s)(?>\s*[,;]\s*|{space})(?={rule})"
    before_setting = rf"(?>[,;]\s*|(?<!\s)\s+)(?={setting})"
    return f"{before_rule}|{before_setting}"


def _sign_of_rule(text: str) -> re.Match[str] | None:
    """The = that stands for an arrow. In Houdini a condition may have one too, before it."""
    signs = outside_brackets(text, EQUALS)
    if not signs:
        return None
    has_condition = ":" in text[: signs[0].start()]
    return signs[-1] if has_condition else signs[0]


class Reader:
    """Sorts lines into settings, rules and prose. `book()` then gives them in book notation."""

    def __init__(self, text: Traced) -> None:
        self.text = text
        self.prose = Prose(text.text)
        self.lines: list[Traced | Production] = []
        self.settings: dict[str, Traced] = {}  # the axiom, the angles and the steps
        self.headings: set[str] = set()  # as they were written, in small letters
        self.wrapped: list[Traced] = []  # lines that were joined to the rule above
        self.uses_equals = False
        self._has_rules = False
        self._names_axiom = bool(re.search(_NAMES_AXIOM, text.text))
        self._awaited = ""  # by a heading that stands on a line of its own
        formulas = " ".join(re.findall(_FORMULA, text.text))
        self._variables = set(re.findall(r"\w+", formulas))
        self._angle_names = _names_for_angle(text.text)
        self._start_names = ("w", "S") if text.text.count("S") == 1 else ("w",)

    def read(self) -> None:
        text = self.text.sub(r"\n\s*\n", "\n")
        text = text.sub(ON_ITS_OWN_LINE, lambda found: f" {found[1]} ")
        statement = ""  # the rule or axiom that the next line may continue
        indent = 0  # of that statement
        for line in self._joined_to_arrows(text.split("\n")):
            bare = line.strip()
            is_deeper = statement and _indent(line) > indent
            declares = statement.startswith("module ") and statement.endswith(",")
            if _goes_on(statement) or (is_deeper and (declares or self._is_more(bare))):
                self.lines.append(" " + self.prose.without_comment(bare))
                statement += re.sub(ARROW, "→", bare.text)
            else:
                statement = re.sub(ARROW, "→", self._new_statement(line))
                indent = _indent(line)

    def _new_statement(self, line: Traced) -> str:
        """Read a line that continues no other. If it adds to `lines`, give the last of them."""
        count = len(self.lines)
        bare = line.strip()
        if len(line.text) > LONGEST_LINE or self._is_for_the_parser(bare.text):
            self.lines.append(bare)
        else:
            for part in plain(bare):
                for clause in self._clauses(part):
                    self._clause(clause.strip())

        if len(self.lines) <= count:
            return ""
        last = self.lines[-1]
        return last.line.text if isinstance(last, Production) else last.text

    def _is_for_the_parser(self, line: str) -> bool:
        """A line that only lnb's notation has, or a slip that tidying would hide."""
        declares = self.prose.declared and DECLARATION.match(line)
        return bool(declares or OWN_LINE.match(line) or _SLIP_IN_A_CONDITION.match(line))

    def _joined_to_arrows(self, lines: list[Traced]) -> list[Traced]:
        """A condition whose arrow is on a later line would otherwise pass for prose."""
        done: list[Traced] = []
        start = None  # of a rule that still lacks its arrow
        for line in filter(None, lines):
            text = line.text.strip()
            if start is None or _indent(line) <= _indent(done[start]):
                has_condition = re.match(rf"{PREDECESSOR}\s*:", re.sub(LABEL, "", text))
                start = len(done) if has_condition else None
            done.append(line)
            if start is not None and re.match(ARROW, text) and not self._heading(done[start]):
                parts = map(self.prose.without_comment, done[start:])
                done[start:] = [joined(parts)]
            if re.search(ARROW, text):
                start = None
        return done

    def _is_more(self, line: Traced) -> bool:
        """Whether a line that is indented deeper holds more modules, or the arrow."""
        text = line.text
        heading = HEADING.match(text)
        if heading and (heading["sign"] or len(heading[0]) > 3):
            return False
        if re.match(ARROW, text):
            return True
        is_rule = re.search(ARROW, text) or outside_brackets(text, EQUALS)
        is_prose = self.prose.count_words(text.partition(" #")[0])
        ends_block = re.match("```|[{}];?$", text)
        return not (is_rule or is_prose or ends_block)

    def _clauses(self, line: Traced) -> list[Traced]:
        """A line may hold several settings and rules."""
        if re.search(ARROW, line.text):
            sign = ARROW
            gap = _gap_between_clauses(sign, space=r"\s+")
        else:
            sign = EQUALS
            gap = _gap_between_clauses(sign, space=r"\s\s+|\t")

        gaps = []
        start = 0
        for found in outside_brackets(line.text, gap):
            before = line.text[start : found.start()]
            after = line.text[found.end() :]
            if self._ends_clause(before, after, sign):
                gaps.append(found.span())
                start = found.end()
        return line.split_at(gaps)

    def _ends_clause(self, before: str, after: str, sign: str) -> bool:
        heading = HEADING.match(before)
        if not heading or heading["rules"]:
            is_preamble = re.match("(?i)axiom|start", after) and self.prose.words(before)
            rest = before[heading.end() :] if heading else before
            return bool(is_preamble or re.search(rf"(?:{sign})\s*\S", rest))
        if heading["unused"] and not re.match(ANOTHER_HEADING, after):  # A list of symbols.
            return False
        return heading.end() < len(before)

    def _clause(self, clause: Traced) -> None:
        if not clause or re.fullmatch(r"[{}];?", clause.text) or self._constant(clause):
            return
        awaited = self._awaited
        self._awaited = ""
        if heading := self._heading(clause):
            kind = next(name for name, text in heading.groupdict().items() if text)
            self.headings.add(heading[kind].lower())
            is_read = self._setting(kind, clause[heading.end() :])
        else:
            is_read = self._rule(clause) or self._bare(clause, awaited)
        if is_read:
            return

        first_word = re.split(r"[\s:=]", clause.text)[0].lower()
        if get_close_matches(first_word, OWN_WORDS, cutoff=0.85):
            self.lines.append(clause)  # A slip, which the parser will show.
        else:
            self.prose.parts.append(clause)

    def _constant(self, clause: Traced) -> bool:
        """R = 1.456 is no rule if a formula uses R. And d = 90, where nothing uses d, is δ."""
        found = re.fullmatch(_CONSTANT, clause.text)
        if not found:
            return False
        name = found["name"]
        value = clause.group(found, "value").sub(",", ".")
        if name in self._variables:
            self.lines.insert(0, f"Start: {{{name} = " + value + ";}")
            return not HEADING.fullmatch(name)  # A name such as n is a setting as well.
        if name in self._angle_names:
            self.settings.setdefault("angle", value)
            return True
        return False

    def _heading(self, line: Traced) -> re.Match[str] | None:
        text = line.text.strip()
        heading = HEADING.match(text)
        if re.split(r"\W", text)[0] in self.prose.declared and re.search(ARROW, text):
            return None  # A module may be called Seed or Start.
        return heading if heading and self._is_heading(heading, text) else None

    @staticmethod
    def _is_heading(heading: re.Match[str], text: str) -> bool:
        """A single letter, such as n or α, may be a module instead."""
        if re.match(r"\w\w", text):
            return not (heading["unused"] and re.search(ARROW, text))
        has_value = heading["sign"] or re.fullmatch(r"\w +[\d.,]+°?", text)
        if re.search(ARROW, text) or not has_value:
            return False
        return bool(heading["axiom"] or re.match(rf"{NUMBER}|π|pi\b", text[heading.end() :]))

    def _setting(self, kind: str, value: Traced) -> bool:
        """Whether the value is one that this kind of heading takes."""
        if kind == "unused" or not value:
            self._awaited = "" if value else kind
            return True
        if kind == "rules":
            return self._listed_rules(value)
        value = unwrapped(self.prose.without_comment(value))
        if kind == "axiom":
            if self.prose.count_words(value.text) > 1 or ": " in value.text:
                return False
            axiom = value.sub(r"(?<=[\w\]])[,;.]$", "")
            self.settings["axiom"] = axiom
            self.lines.append("Axiom: " + axiom)
            return True

        number = count_in(value.text) if kind == "steps" else angle_in(value.text)
        if number is not None:
            value = value.saying(number)
        elif not re.fullmatch(_ARITHMETIC_OR_MACRO, value.text):
            return False
        if kind == "parts":
            self.settings["angle"] = "360/" + value
        else:
            self.settings[kind] = value
        return True

    def _listed_rules(self, value: Traced) -> bool:
        if named := re.fullmatch(r"(?:for )?(\w)\s*:\s*+([^=→>]+)", value.text):
            value = value.group(named, 1) + " → " + value.group(named, 2)
        elif re.fullmatch(r"[-+\[\]f ]*F[-+\[\]Ff ]*", value.text):  # A Koch curve's generator.
            value = "F → " + value
        read = [self._rule(part.strip()) for part in self._clauses(value)]
        return all(read)

    def _rule(self, clause: Traced) -> bool:
        """Read a rule, and say whether the clause was one."""
        clause = clause.sub(LABEL, "")
        clause = clause.sub(IN_ARROW, lambda found: f" ({found[1]}) →")
        clause = unwrapped(clause)
        arrow = re.search(ARROW, clause.text)
        sign = arrow or _sign_of_rule(clause.text)
        if not sign:
            return False
        left = self._without_title(unwrapped(clause[: sign.start()]))
        right = clause[sign.end() :].strip()

        is_legend = LEGEND.match(right.text) and right.text.split()[0] not in self.prose.names
        # One word before an arrow may be the name of a module.
        most_words = 1 if arrow else 0
        is_prose = self.prose.count_words(left.text.partition(":")[0]) > most_words
        if not left or is_legend or is_prose:
            return False
        if not arrow and left.text in self._start_names and self._lacks_axiom:
            return self._setting("axiom", right)

        if not arrow:
            self.uses_equals = True
        self._has_rules = True
        right = self.prose.without_comment(right).sub(r"(?<=\S)\s*[,;]$", "")
        if right.text[:1] in "\"“'":
            right = unwrapped(right)
        self.lines.append(Production(left, right))
        return True

    def _without_title(self, left: Traced) -> Traced:
        """The predecessor alone, from a left side such as "Main stem: A"."""
        found = re.fullmatch(rf"(?P<title>[\w ]{{3,}}):\s*(?P<module>{PREDECESSOR})", left.text)
        if found and (self.prose.words(found["title"]) or " " in found["title"].strip()):
            return left.group(found, "module")
        return left

    @property
    def _lacks_axiom(self) -> bool:
        return not (self._names_axiom or "axiom" in self.settings)

    def _bare(self, clause: Traced, awaited: str) -> bool:
        """Read a line that has neither a heading nor an arrow, unless it is prose."""
        text = clause.text
        if found := re.fullmatch(r"(\S+)(?:\s\s+|\s+#\s*)(?i:axiom)", text):
            return self._setting("axiom", clause.group(found, 1))
        found = re.fullmatch(r"[wWSA] ?: ?(\S+)", text)
        if found and (self._lacks_axiom or awaited == "axiom"):
            return self._setting("axiom", clause.group(found, 1))
        if re.fullmatch(rf"(?i){NUMBER} ?(?:°|degrees)", text):
            return self._setting("angle", clause)
        if re.fullmatch(r"(?i)\d+ (?:iterations|generations|steps)", text):
            return self._setting("steps", clause)

        modules = re.split(r"\s#\s", text)[0]
        if self.prose.count_words(modules) or re.search(rf":|{ARROW}", modules):
            return False
        if awaited not in ("", "rules"):
            return self._setting(awaited, clause)
        is_number = re.fullmatch(NUMBER, modules) and not set(modules) <= self.prose.symbols
        is_preamble = not self.lines and not self._lacks_axiom
        if is_number or is_preamble or modules in ("END", "@"):
            return False
        if self._lacks_axiom and not self._has_rules:
            return self._setting("axiom", clause)
        last = self.lines[-1]
        if isinstance(last, Production) and re.match(r"(?!\w\s).*[-+\[\]]", modules):
            self.lines[-1] = Production(last.left, last.right + " " + clause)
            self.wrapped.append(clause)
            return True
        self.lines.append(clause)  # It may be a rule with a slip, which the parser will show.
        return True

    def book(self) -> list[Traced]:
        """Settings that are missing are taken from the prose."""
        settings = self.settings
        angle = settings.get("angle") or settings.get("left") or self.prose.angle()
        if angle:
            settings["angle"] = angle
        if "axiom" not in settings and (axiom := self.prose.axiom()):
            self._setting("axiom", axiom)

        starts = {"angle": "angle = ", "steps": "n = "}
        lines = [start + settings[kind] for kind, start in starts.items() if kind in settings]
        lines += self.prose.steps()
        rules = [line for line in self.lines if isinstance(line, Production)]
        weighted = iter(with_weights(rules))
        for line in self.lines:
            if isinstance(line, Production):
                lines += [rule.line for rule in next(weighted)]
            else:
                lines.append(line)
        return lines
