"""Checks on rules that run, but perhaps not as they were meant. Each note says how to mend it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property
from itertools import dropwhile, groupby, islice, pairwise
from math import degrees
from string import ascii_lowercase

import numpy as np

from lnb.geometry.mesh import round_length
from lnb.lsystem.language import names
from lnb.lsystem.language.prose import words_in
from lnb.lsystem.language.syntax import Grammar, Items, Kind, Node, Rule, kinds_of
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle import orders, walking
from lnb.lsystem.turtle.view import SHAPES, View

TURNS = {*"+-&^/\\|", "@R", "@M"}
QUOTES = "quotation marks are read as modules. Remove them."
CHOICE = "| turns the turtle round. For a choice, write rules that each end in : 1"
REMARK = "is a turtle order here. Put a remark between /* and */"
COLOUR = "is read as a change of colour. Remove it."
TAKE_A_NUMBER = {*"FfGg+-&^/\\!"}
MOST_RADIANS, MOST_PARTS = 2, 12
MOST_RULES = 300  # More were made by a program, and comparing each with each would be slow.


def _needs(rule: Rule) -> tuple[Kind, ...]:
    context = (*rule.new_left, *rule.left, *(item for item in rule.right if item.name != "="))
    return kinds_of((*rule.predecessor, *context))


def _shown(kind: Kind) -> str:
    name, arity = kind
    return f"{name}({', '.join('xyzuvw'[k % 6] for k in range(arity))})" if arity else name


def _is_positive_constant(node: Node) -> bool:
    if node.kind == "number":
        return bool(node.value > 0)
    return node.value in ("/", "*") and all(map(_is_positive_constant, node.parts))


def _covers(first: Rule, second: Rule) -> bool:
    """Whether the first rule applies wherever the second does."""
    if first.condition and not _is_positive_constant(first.condition):
        return False
    start = second.predecessor[: len(first.predecessor)]
    if first.predecessor[0].kind != start[0].kind or kinds_of(first.predecessor) != kinds_of(start):
        return False
    contexts = zip(first.contexts, second.contexts, strict=True)
    return all(not mine or kinds_of(mine) == kinds_of(theirs) for mine, theirs in contexts)


def _runs(items: Items) -> Iterator[tuple[str, Items]]:
    """The characters that were typed together and could be a name, as text and as modules."""
    letters = [item for item in items if re.fullmatch(r"\w", item.name)]
    for _, run in groupby(enumerate(letters), lambda each: each[1].at - each[0]):
        together = tuple(dropwhile(lambda item: item.name.isdigit(), (item for _, item in run)))
        yield "".join(item.name for item in together), together


class Checks:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.axiom = grammar, grammar.axiom or ()
        self.sections, self._text = grammar.sections, grammar.source.text
        self.rules = [rule for section in self.sections for rule in section.rules]
        self.rewritten = {r.predecessor[0].name for r in self.rules if len(r.predecessor) == 1}

    @cached_property
    def faults(self) -> list[str]:
        """What suggests that the text was not meant as book notation."""
        checks = self._never_matching, self._unseen_context, self._shadowed, self._prose
        checks_of_signs = self._signs_in_rules, self._signs_around_rules
        return list(dict.fromkeys(note for check in checks + checks_of_signs for note in check()))

    @cached_property
    def unsound(self) -> list[str]:
        """The faults that show it. A turtle order that does its work is not among them."""
        colours = any(item.name in ",;" for part in self._parts for item in part[:-1])
        harmless = (CHOICE, REMARK, *[COLOUR] * colours)
        faults = [fault for fault in self.faults if not fault.endswith(harmless)]
        return [*faults, *self._idle_braces(), *self._idle_chances()]

    @cached_property
    def _parts(self) -> list[Items]:
        return [self.axiom, *(rule.successor for rule in self.rules)]

    @cached_property
    def _read(self) -> set[Kind]:
        """The kinds of module that some rule looks for."""
        return {kind for rule in self.rules for kind in _needs(rule)}

    @cached_property
    def _working(self) -> set[str]:
        """The names that a rule looks for, or that take a step."""
        steps = {*names.STEPS, *self.grammar.drawn, *self.grammar.moving}
        return {name for name, _ in self._read} | steps

    @cached_property
    def _reachable(self) -> set[Kind]:
        """The kinds of module that a word or its drawing could ever hold."""
        found, to_try = {*kinds_of(self.axiom), (self.grammar.environment or "", 0)}, [*self.rules]
        waiting: dict[Kind, list[Rule]] = {}  # by a kind that they lack
        while to_try:
            rule = to_try.pop()
            if lacking := set(_needs(rule)) - found:
                waiting.setdefault(lacking.pop(), []).append(rule)
            else:
                found.update(made := kinds_of(rule.successor))
                to_try += [each for kind in made for each in waiting.pop(kind, [])]
        return found

    @cached_property
    def _names(self) -> set[str]:
        return {name for name, _ in self._reachable}

    def _line(self, at: int) -> int:
        return self.grammar.source.place(at).line

    def _written(self, rule: Rule) -> str:
        """The rule as the parser saw it, up to the end of its line."""
        return " ".join(self._text[rule.at : self._text.find("\n", rule.at)].split())

    def _never_matching(self) -> Iterator[str]:
        lacks = (
            (r, [kind for kind in _needs(r) if kind not in self._reachable]) for r in self.rules
        )
        dead = [(rule, kinds[0]) for rule, kinds in lacks if kinds]
        # One slip can cut off many rules. Name those that no other rule could bring to life.
        made = {kind for rule in self.rules for kind in kinds_of(rule.successor)}
        for rule, kind in [each for each in dead if each[1] not in made] or dead[:1]:
            alike = sorted(each for each in self._reachable if each[0].lower() == kind[0].lower())
            mend = (
                f"The word has {_shown(alike[0])}: write that in its place."
                if alike
                else f"Put {_shown(kind)} in the axiom or a successor, or remove this rule."
            )
            problem = f"can never match, as {_shown(kind)} never appears"
            yield f"Line {self._line(rule.at)} {problem}. {mend}"

    def _unseen_context(self) -> Iterator[str]:
        ignore, consider = self.grammar.ignore, self.grammar.consider
        for rule in self.rules:
            sought = {item.name for item in (*rule.left, *rule.right)}
            for name in sorted(sought - {"[", "]", "=", self.grammar.environment or ""}):
                if name in ignore or (consider is not None and name not in consider):
                    is_ignored = name in ignore
                    mend = f"take {name} out of ignore:" if is_ignored else f"add consider: {name}"
                    problem = f"can never match, as context skips {name}"
                    yield f"Line {self._line(rule.at)} {problem}. To mend it, {mend}"

    def _shadowed(self) -> Iterator[str]:
        for section in self.sections:
            rules = section.rules[:MOST_RULES]
            rules.sort(key=lambda rule: not any(rule.contexts))
            for place, rule in enumerate(rules):
                rivals = (each for each in rules[:place] if not (each.weight and rule.weight))
                if first := next((each for each in rivals if _covers(each, rule)), None):
                    line, example = self._line(first.at), rule if first.weight else first
                    mend = f"Move it above line {line}."
                    if _covers(rule, first):
                        weighted = f"{self._written(example)} : 1"
                        mend = f"To choose by chance, give each a weight, as in {weighted}"
                    problem = f"is never used, as the rule on line {line} always applies first"
                    yield f"Line {self._line(rule.at)} {problem}. {mend}"

    @cached_property
    def _words(self) -> dict[str, Items]:
        """The runs of modules that look like words, each as it first stands."""
        symbols = self.rewritten | self.grammar.drawn | self.grammar.moving
        parts = [self.axiom, *(part for r in self.rules for part in (r.predecessor, r.successor))]
        runs = [(run, items) for part in parts for run, items in _runs(part) if len(run) > 1]
        # Among declared names, any run of strange letters is likely to be a slip.
        known = {*symbols, *self.grammar.modules, *names.STEPS}
        return {
            run: items
            for run, items in reversed(runs)
            if words_in(run, symbols) or (self.grammar.modules and set(run) - known)
        }

    @cached_property
    def _rewritten_words(self) -> dict[str, Items]:
        return {"".join(item.name for item in r.predecessor): r.predecessor for r in self.rules}

    def _offer(self, words: list[str]) -> str:
        """A declaration, with the names that the words' own rules give their parameters."""
        signatures = []
        for word in words:
            ruled = self._rewritten_words.get(word)
            formals = [argument.value for argument in ruled[-1].arguments] if ruled else []
            unnamed = ascii_lowercase[: len(self._words[word][-1].arguments)]
            signatures.append(names.signature(word, formals or unnamed))
        return f"add at the top: module {', '.join(signatures)}"

    def _prose(self) -> Iterator[str]:
        lines: dict[int, list[str]] = {}
        for word, items in sorted(self._words.items(), key=lambda each: each[1][0].at):
            if word not in self._rewritten_words:
                lines.setdefault(self._line(items[0].at), []).append(word)
            elif steps := [letter for letter in word if letter in names.STEPS]:
                yield (
                    f"Line {self._line(items[0].at)}: {word} is read as {len(word)} modules, and "
                    f"its {steps[0]} moves the turtle. To make it one, {self._offer([word])}"
                )
        for line, words in lines.items():
            text = " ".join(words[:8])
            close = get_close_matches(words[0], self.grammar.modules, n=1)
            doubt = (
                f"Did you mean {close[0]}?" if close else f"If it is a remark, write /* {text} */."
            )
            yield (
                f'Line {line}: "{text}" is read as modules, one for each letter. {doubt} '
                f"If it names a module, {self._offer(words[:8])}"
            )

    def _signs_in_rules(self) -> Iterator[str]:
        """Signs that are modules here, and something else on the page that they came from."""
        for rule in self.rules[:MOST_RULES]:
            written = self._written(rule)
            successor = re.split("→|->", written)[-1].partition(":")[0]
            successor = re.sub(r"\s*\([^()]*\)", "", successor).strip()
            if re.search(r"\s-{3,}>|\s-+→", written):
                problem = "a - before the arrow is read as a module. Write the arrow as -->"
            elif re.fullmatch(r"\S+(?: \| \S+)+", successor):
                problem = CHOICE
            elif found := re.fullmatch(r"\S{2,} (#|//) [^\[\]()]+", successor):
                problem = f"{found[1]} {REMARK}"
            elif re.match(r"'.+'\s*(?:→|--?>)", written):
                problem = QUOTES
            else:
                continue
            yield f"Line {self._line(rule.at)}: {problem}"

    def _signs_around_rules(self) -> Iterator[str]:
        items = [*self.axiom, *(item for rule in self.rules for item in rule.successor)]
        quotes = [item for item in items if item.name in {*'`“”"'} - self.rewritten]
        if quotes:
            yield f"Line {self._line(quotes[0].at)}: {QUOTES}"
        written = [self._written(rule) for rule in self.rules[:MOST_RULES]]
        if written and all(re.match(r"[-+] \w", each) for each in written):
            yield f"Line {self._line(self.rules[0].at)}: the bullet is read as a module. Remove it."
        is_list = len(written) > 1 and all(each.endswith(",") for each in written[:-1])
        last = self.rules[0].successor[-1:] if is_list else self.axiom[-1:]
        if last and last[0].name in ",;" and not last[0].arguments:
            problem = f"the last {last[0].name} {COLOUR}"
            yield f"Line {self._line(last[0].at)}: {problem}"
        radians = r"(?im)^[ \t]*(?:angle|delta|δ)\s*[:=]\s*\d* ?\*? ?pi ?/ ?\d+[ \t]*$"
        if found := re.search(radians, self._text):
            yield f"Line {self._line(found.start())}: angles are in degrees, as in angle = 60"

    def _idle_chances(self) -> Iterator[str]:
        """As in B (0.6) | C (0.4), where nothing can use the number."""
        for rule in self.rules[:MOST_RULES]:
            if re.search(r" \([\d./]+\) \| ", self._written(rule)):
                for item, following in pairwise(rule.successor):
                    is_used = item.kind in self._read or item.name in TAKE_A_NUMBER
                    if following.name == "|" and item.arguments and not is_used:
                        yield f"Line {self._line(item.at)}: {CHOICE}"

    def _like_chances(self) -> Iterator[str]:
        """The numbers before each | and at the end come to 1."""
        for rule in self.rules:
            ends = [item for item, following in pairwise(rule.successor) if following.name == "|"]
            last = [node for item in (*ends, *rule.successor[-1:]) for node in item.arguments[-1:]]
            numbers = [node.value for node in last if node.kind == "number"]
            if ends and len(numbers) > len(ends) and abs(sum(numbers) - 1) < 0.02:
                yield f"Line {self._line(rule.at)}: {CHOICE}"

    def _idle_braces(self) -> Iterator[str]:
        """A polygon needs steps or corners, and the point in a number is no corner."""
        for part in self._parts:
            spelt = "".join(item.name[0] for item in part)
            for found in re.finditer(r"\{([^{}]+)\}", spelt):
                inside = set(re.sub(r"\.\d", "0", found[1]))
                names_inside = {item.name for item in part[slice(*found.span())]}
                if "." not in inside and not names_inside & self._working:
                    yield (
                        f"Line {self._line(part[found.start()].at)}: {found[0]} does nothing, as "
                        "braces hold a polygon. A parameter is written F(2), and a chance : 0.5"
                    )

    def _idle_digits(self) -> Iterator[str]:
        in_words = {item.at for items in self._words.values() for item in items}
        for part in self._parts:
            spelt = "".join(item.name if len(item.name) == 1 else " " for item in part)
            for found in re.finditer(r"\{[^{}]*\}|(\d+(?:\.\d+)?)", spelt):
                at = part[found.start()].at
                if not found[1] or set(found[1]) <= self._working or at in in_words:
                    continue
                before = part[found.start() - 1] if found.start() else None
                mend = "Remove it, or give it a rule. A chance is written : 0.5"
                if before and before.name in TAKE_A_NUMBER and not before.arguments:
                    mend = f"For a parameter, write {before.name}({found[1]})"
                problem = f"{found[1]} stays in the word and does nothing"
                yield f"Line {self._line(at)}: {problem}. {mend}"
                break

    def _decimal_commas(self) -> Iterator[str]:
        """Where a module has one parameter more than the rules or the turtle can use."""
        for item in (item for part in self._parts for item in part if item.arguments[1:]):
            name, arity = item.kind
            fits = (name, arity - 1) in self._read or (arity == 2 and name in TAKE_A_NUMBER)
            if fits and item.kind not in self._read and name not in self.grammar.modules:
                written = self._text[item.at : item.arguments[-1].at + 20].partition("\n")[0]
                if found := re.search(r"(?<![\w.])(\d++),(\d++)(?!\.)", written):
                    yield (
                        f"Line {self._line(item.at)}: {found[0]} is read as two parameters. "
                        f"For one number, write {found[1]}.{found[2]}"
                    )

    def idle(self) -> list[str]:
        """What stays in the word and does nothing, however it came there."""
        checks = self._idle_braces, self._idle_digits, self._decimal_commas, self._like_chances
        notes = [note for check in checks for note in islice(check(), 3)]
        if self.axiom[-1:] and self.axiom[-1].kind == ("\\", 0):
            notes.append(
                f"Line {self._line(self.axiom[-1].at)}: \\ rolls the turtle. If it only ends a "
                "line, as in Markdown, remove it from each."
            )
        return notes

    def _on_senses(self) -> Iterator[str]:
        grammar = self.grammar
        if "?E" in self._names and not grammar.for_sensors:
            yield "Nothing answers ?E. Add a line such as sense: light, or sense: neighbour"
        has_sensors = any(name == "?E" and arity for name, arity in self._reachable)
        senses = dict.fromkeys([*grammar.senses, *grammar.own_senses])
        for sense in senses:
            is_named = any(sense in parameters for parameters in grammar.modules.values())
            if is_named or (has_sensors and sense == grammar.for_sensors):
                continue
            if len(senses) == 1 or sense == "?E":
                yield "No module hears the sense. Put one such as ?E(0) before a leaf or a bud."
            else:
                yield (
                    f"No module hears the sense {sense}, since ?E hears only one. Give a module a "
                    f"parameter of that name, as in module Bud({sense})"
                )

    def remarks(self) -> Iterator[str]:
        """On what book notation means otherwise than a reader may think."""
        words = [word for word in self._rewritten_words if word in self._words]
        if words := [word for word in words if set(word).isdisjoint(names.STEPS)]:
            yield (
                f"Line {self._line(self._words[words[0]][0].at)}: {words[0]} is read as "
                f"{len(words[0])} modules, which also match within a longer word. To make it one, "
                f"{self._offer(words[:8])}"
            )
        yield from self._on_senses()
        by_needs: dict[tuple[Kind, ...], list[Rule]] = {}
        for rule in self.grammar.always.rules:
            by_needs.setdefault(_needs(rule), []).append(rule)
        for needs, rules in by_needs.items():
            weights = [r.weight for r in rules if r.weight and not r.condition]
            numbers = [weight.value for weight in weights if weight.kind == "number"]
            if len(needs) == 1 and len(numbers) == len(rules) and 0 < sum(numbers) < 0.98:
                module = _shown(needs[0])
                yield (
                    f"Line {self._line(rules[0].at)}: weights are relative, so {module} is always "
                    f"rewritten. To leave it alone otherwise, add {module} --> {module} : "
                    f"{1 - sum(numbers):g}"
                )
        if idle := sorted(self._names & {"<", ">"} - self.rewritten):
            yield f"Here, {' or '.join(idle)} does nothing. To scale the step, write @Di(0.5)"
        draws = self._names & {"F", "G", *self.grammar.drawn}
        if "[" in self._names and draws and not self._names & TURNS:
            yield "Nothing turns, so branches lie on the stem. To turn there, write [+ and ]-"

    def with_something_drawn(self) -> tuple[Grammar, list[str]]:
        """Where the turtle turns but never draws, the letters are meant to."""
        grammar, found = self.grammar, self._names - self.grammar.moving
        if found & {"F", "G", "{", *SHAPES, *grammar.blades, *grammar.drawn}:
            return grammar, []
        if declared := [name for name in grammar.modules if name in found]:
            stem = next((n for n in declared if "length" in grammar.modules[n][:1]), declared[0])
            return grammar, [f"Nothing draws. Add draw: {stem}, or rules under homomorphism."]
        letters = sorted(name for name in found if len(name) == 1 and name.isalnum())
        # A letter that is erased at each step can only be there to be drawn.
        erased = {rule.predecessor[0].name for rule in grammar.always.rules if not rule.successor}
        letters = [name for name in letters if name in {*"fg", *erased}] or letters
        if self._words or not letters:
            return grammar, ["Nothing draws. Add an F, which is a step with a line."]
        line = f"draw: {' '.join(letters)}"
        if not found & TURNS or any(arity for name, arity in self._reachable if name in letters):
            return grammar, [f"Nothing draws, as there is no F. To draw these letters, add {line}"]
        note = f"There is no F, so each {' or '.join(letters)} draws a step. To choose, add {line}"
        return replace(grammar, drawn=set(letters)), [note]


def on_angle(program: Program) -> list[str]:
    """An angle with no unit, so small that other programs would mean something else by it."""
    grammar = program.grammar
    if "angle" not in grammar.settings or grammar.even_lines:
        return []
    angle = program.settings["angle"][0]
    place = grammar.source.place(grammar.settings["angle"][0].at)
    written = place.text[place.offset : place.offset + 30]
    if re.match(r"(?i)[\d.,]* ?(?:[°◦º˚^]|deg|grad|rad)", written):
        return []
    if 0 < angle < MOST_RADIANS:
        return [
            f"The angle is read as {angle:.4g}°. If it is in radians, write angle = "
            f"{degrees(angle):.4g}, and if not, angle = {angle:.4g}°"
        ]
    if angle in range(3, MOST_PARTS + 1) and re.match(r"\d++(?!\.\d)", written):
        return [on_parts(int(angle), angle, 360 / angle)]
    return []


def on_parts(parts: int, taken: float, other: float) -> str:
    return (
        f"Angle {parts} is 360/{parts} degrees in Fractint, and {parts} elsewhere. It is read as "
        f"{taken:g}°. For the other, write angle = {other:g}"
    )


def stands_still(derivation: Derivation, steps: int) -> bool:
    """Whether there are rules, and none applies in so many steps."""
    grammar = derivation.program.grammar
    if not any(section.rules for section in (grammar.always, *grammar.tables.values())):
        return False
    axiom = derivation.stage(0).word
    if any(derivation.stage(step).word != axiom for step in range(1, steps + 1)):
        return False
    return bool((derivation.makers(steps) < 0).all())


def line_of_ignored(grammar: Grammar) -> str:
    """The line that makes context skip the turtle's orders, but for those that it looks for."""
    rules = [rule for section in grammar.sections for rule in section.rules]
    sought = {item.name for rule in rules for part in rule.contexts for item in part}
    parts = [grammar.axiom or (), *(rule.successor for rule in rules)]
    written = {item.name for part in parts for item in part}
    skipped = sorted(written & {*TURNS, *TAKE_A_NUMBER} - sought - grammar.ignore)
    return f"ignore: {''.join(skipped)}" if sought and skipped else ""


def buried(word: Word, view: View) -> list[str]:
    """The book gives widths in a unit of its own, and here they are in steps."""
    marks = walking.walk(word, view)
    rows = marks.rows[marks.types == orders.SEGMENT].astype(float)
    if view.hairlines or len(rows) < 3:
        return []
    lengths = np.abs(rows[:, orders.LENGTH])
    widths = np.abs(rows[:, orders.WIDE]) * view.width_scale
    extent = np.ptp(rows[:, :3], axis=0).max() + lengths.max()
    if not (
        np.isfinite(widths).all() and np.median(widths / lengths) > 1 and widths.max() > extent / 4
    ):
        return []
    scale = round_length(view.width_scale * extent / 25 / widths.max())
    return [
        f"The stems are up to {widths.max():.3g} wide, in a plant {extent:.3g} long: widths are "
        f"in the units of length. To make them thinner, add width scale = {scale:g}"
    ]
