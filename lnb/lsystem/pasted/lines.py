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

_SLIP_IN_A_CONDITION = re.compile(r"\w+\([\w, ]+\) *:[^:>]*=>[^:>]*-->")


def _indent(line: Traced) -> int:
    return len(line.text) - len(line.text.lstrip())


def _goes_on(statement: str) -> bool:
    """Whether a bracket is still open. After the arrow, { only starts a polygon."""
    head = statement.partition("→")[0]
    return statement.count("(") > statement.count(")") or head.count("{") > head.count("}")


class Reader:
    """Sorts lines into settings, rules and prose. `book()` then gives them in book notation."""

    def __init__(self, text: Traced) -> None:
        self.text, self.prose = text, Prose(text.text)
        self.lines: list[Traced | Production] = []
        self.settings: dict[str, Traced] = {}  # the axiom, the angles and the steps
        self.headings: set[str] = set()  # as they were written, in small letters
        self.wrapped: list[Traced] = []  # lines that were joined to the rule above
        self.uses_equals = self._has_rules = False
        self._names_axiom = bool(re.search(r"(?im)^[^\w\n]*(?:axiom|premise)|axiom\W*$", text.text))
        self._awaited = ""  # by a heading that stands on a line of its own
        formula = rf"(?<=\S)\(([^()\n]*+)(?!\)\s*(?:[:=]|{ARROW}))"
        self._variables = set(re.findall(r"\w+", " ".join(re.findall(formula, text.text))))
        uses = {n: re.findall(rf"(?<![a-z]){n}(?![a-z]{{2}})", text.text) for n in ("d", "a", "da")}
        self._angle_names = [name for name in uses if len(uses[name]) == 1]
        self._start_names = ("w", "S") if text.text.count("S") == 1 else ("w",)

    def read(self) -> None:
        text = self.text.sub(r"\n\s*\n", "\n").sub(ON_ITS_OWN_LINE, lambda found: f" {found[1]} ")
        statement, indent = "", 0  # of the rule or axiom that the next line may continue
        for line in self._joined_to_arrows(text.split("\n")):
            bare, count = line.strip(), len(self.lines)
            is_deeper = statement and _indent(line) > indent
            declares = statement.startswith("module ") and statement.endswith(",")
            if _goes_on(statement) or (is_deeper and (declares or self._is_more(bare))):
                self.lines.append(" " + self.prose.without_comment(bare))
                statement += re.sub(ARROW, "→", bare.text)
                continue
            if len(line.text) > LONGEST_LINE or self._is_for_the_parser(bare.text):
                self.lines.append(bare)
            else:
                for part in plain(bare):
                    for clause in self._clauses(part):
                        self._clause(clause.strip())
            last = self.lines[-1] if len(self.lines) > count else line[:0]
            written = last.line if isinstance(last, Production) else last
            statement, indent = re.sub(ARROW, "→", written.text), _indent(line)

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
                done[start:] = [joined(self.prose.without_comment(part) for part in done[start:])]
            if re.search(ARROW, text):
                start = None
        return done

    def _is_more(self, line: Traced) -> bool:
        """Whether a line that is indented deeper holds more modules, or the arrow."""
        text, heading = line.text, HEADING.match(line.text)
        if heading and (heading["sign"] or len(heading[0]) > 3):
            return False
        has_arrow = re.search(ARROW, text) or outside_brackets(text, EQUALS)
        is_prose = self.prose.count_words(text.partition(" #")[0]) or re.match("```|[{}];?$", text)
        return bool(re.match(ARROW, text)) or not (has_arrow or is_prose)

    def _clauses(self, line: Traced) -> list[Traced]:
        """A line may hold several settings and rules."""
        has_arrow = re.search(ARROW, line.text)
        sign, space = (ARROW, r"\s+") if has_arrow else (EQUALS, r"\s\s+|\t")
        rule = rf"[({{]?\s*(?:[pP]\d+ ?: ?)?{PREDECESSOR}\s*{sign}"
        setting = rf"{ANOTHER_HEADING}|[^\W\d]\w*\s*=\s*{NUMBER}\b(?!.*{ARROW})"
        gap = rf"(?<!\s)(?>\s*[,;]\s*|{space})(?={rule})|(?>[,;]\s*|(?<!\s)\s+)(?={setting})"
        gaps, start = [], 0
        for found in outside_brackets(line.text, gap):
            if self._ends_clause(line.text[start : found.start()], line.text[found.end() :], sign):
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
        awaited, self._awaited = self._awaited, ""
        if heading := self._heading(clause):
            kind = next(name for name, text in heading.groupdict().items() if text)
            self.headings.add(heading[kind].lower())
            is_read = self._setting(kind, clause[heading.end() :])
        else:
            is_read = self._rule(clause) or self._bare(clause, awaited)
        first_word = re.split(r"[\s:=]", clause.text)[0].lower()
        if not is_read and get_close_matches(first_word, OWN_WORDS, cutoff=0.85):
            self.lines.append(clause)  # A slip, which the parser will show.
        elif not is_read:
            self.prose.parts.append(clause)

    def _constant(self, clause: Traced) -> bool:
        """R = 1.456 is no rule if a formula uses R. And d = 90, where nothing uses d, is δ."""
        found = re.fullmatch(
            rf"(?:(?i:variable|let) )?([^\W\d]\w*) *[:=] *({NUMBER})°?;?", clause.text
        )
        if not found:
            return False
        name, value = found[1], clause.group(found, 2).sub(",", ".")
        if name in self._variables:
            self.lines.insert(0, f"Start: {{{name} = " + value + ";}")
            if HEADING.fullmatch(name):
                return False
        elif name in self._angle_names:
            self.settings.setdefault("angle", value)
        else:
            return False
        return True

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
        if re.search(ARROW, text) or not (heading["sign"] or re.fullmatch(r"\w +[\d.,]+°?", text)):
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
            self.settings[kind] = value = value.sub(r"(?<=[\w\]])[,;.]$", "")
            self.lines.append("Axiom: " + value)
            return True
        number = count_in(value.text) if kind == "steps" else angle_in(value.text)
        if number is None and not re.fullmatch(r"[\s\d.()*/+]+|\w+\(.*\)|[A-Z_\d]+", value.text):
            return False
        value = value if number is None else value.saying(number)
        self.settings |= {"angle": "360/" + value} if kind == "parts" else {kind: value}
        return True

    def _listed_rules(self, value: Traced) -> bool:
        if named := re.fullmatch(r"(?:for )?(\w)\s*:\s*+([^=→>]+)", value.text):
            value = value.group(named, 1) + " → " + value.group(named, 2)
        elif re.fullmatch(r"[-+\[\]f ]*F[-+\[\]Ff ]*", value.text):  # A Koch curve's generator.
            value = "F → " + value
        read = [self._rule(part.strip()) for part in self._clauses(value)]
        return all(read)

    def _rule(self, clause: Traced) -> bool:
        clause = unwrapped(clause.sub(LABEL, "").sub(IN_ARROW, lambda found: f" ({found[1]}) →"))
        arrow, equals = re.search(ARROW, clause.text), outside_brackets(clause.text, EQUALS)
        if not (arrow or equals):
            return False
        # In Houdini a condition may have an = too, and then the arrow is the last.
        sign = arrow or equals[-1 if ":" in clause.text[: equals[0].start()] else 0]
        left, right = unwrapped(clause[: sign.start()]), clause[sign.end() :].strip()
        labelled = re.fullmatch(rf"([\w ]{{3,}}):\s*({PREDECESSOR})", left.text)
        if labelled and (self.prose.words(labelled[1]) or " " in labelled[1].strip()):
            left = left.group(labelled, 2)
        is_legend = LEGEND.match(right.text) and right.text.split()[0] not in self.prose.names
        # One word before an arrow may be the name of a module.
        is_prose = self.prose.count_words(left.text.partition(":")[0]) > bool(arrow)
        if not left or is_legend or is_prose:
            return False
        if not arrow and left.text in self._start_names and self._lacks_axiom:
            return self._setting("axiom", right)
        self.uses_equals |= not arrow
        self._has_rules = True
        right = self.prose.without_comment(right).sub(r"(?<=\S)\s*[,;]$", "")
        self.lines.append(Production(left, unwrapped(right) if right.text[:1] in "\"“'" else right))
        return True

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
        if is_number or modules in ("END", "@") or not (self.lines or self._lacks_axiom):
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
        if angle := settings.get("angle") or settings.get("left") or self.prose.angle():
            settings["angle"] = angle
        if "axiom" not in settings and (axiom := self.prose.axiom()):
            self._setting("axiom", axiom)
        names = {"angle": "angle = ", "steps": "n = "}
        lines = [names[kind] + settings[kind] for kind in names if kind in settings]
        lines += self.prose.steps()
        rules = iter(with_weights([line for line in self.lines if isinstance(line, Production)]))
        for line in self.lines:
            lines += [rule.line for rule in next(rules)] if isinstance(line, Production) else [line]
        return lines
