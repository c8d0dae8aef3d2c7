"""Notes on what suggests that a text was not meant as book notation."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from lnb.lsystem.checks.findings import ON_CHOICE, Finding, Problem
from lnb.lsystem.checks.survey import MOST_RULES, MOST_WORDS, Survey, needs, shown
from lnb.lsystem.language.names import STEPS
from lnb.lsystem.language.syntax import Node, Rule, kinds_of

_ON_QUOTES = "quotation marks are read as modules. Remove them."
_ANGLE_IN_RADIANS = (
    r"(?im)^[ \t]*(?:angle|delta|δ)\s*[:=]\s*"
    r"\d* ?\*? ?pi ?/ ?\d+[ \t]*$"  # as in 2*pi/3
)


def faults_in(survey: Survey) -> list[Finding]:
    found = [
        *_never_matching(survey),
        *_unseen_context(survey),
        *_shadowed(survey),
        *_prose(survey),
        *_signs_in_rules(survey),
        *_signs_around_rules(survey),
    ]
    return list(dict.fromkeys(found))


def _never_matching(survey: Survey) -> Iterator[Finding]:
    dead = []
    for rule in survey.rules:
        lacking = [kind for kind in needs(rule) if kind not in survey.reachable]
        if lacking:
            dead.append((rule, lacking[0]))

    # One slip can cut off many rules. Name those that no other rule could bring to life.
    made = {kind for rule in survey.rules for kind in kinds_of(rule.successor)}
    causes = [(rule, kind) for rule, kind in dead if kind not in made]
    for rule, kind in causes or dead[:1]:
        name = kind[0].lower()
        alike = [each for each in survey.reachable if each[0].lower() == name]
        if alike:
            mend = f"The word has {shown(min(alike))}: write that in its place."
        else:
            mend = f"Put {shown(kind)} in the axiom or a successor, or remove this rule."
        problem = f"can never match, as {shown(kind)} never appears"
        yield Finding(Problem.NEVER_MATCHES, f"Line {survey.line(rule.at)} {problem}. {mend}")


def _unseen_context(survey: Survey) -> Iterator[Finding]:
    grammar = survey.grammar
    never_skipped = {"[", "]", "=", grammar.environment or ""}
    for rule in survey.rules:
        sought = {item.name for item in (*rule.left, *rule.right)}
        for name in sorted(sought - never_skipped):
            if name in grammar.ignore:
                mend = f"To mend it, take {name} out of ignore:"
            elif grammar.consider is not None and name not in grammar.consider:
                mend = f"To mend it, add consider: {name}"
            else:
                continue
            problem = f"can never match, as context skips {name}"
            yield Finding(Problem.NEVER_MATCHES, f"Line {survey.line(rule.at)} {problem}. {mend}")


def _is_positive_constant(node: Node) -> bool:
    if node.kind == "number":
        return bool(node.value > 0)
    return node.value in ("/", "*") and all(map(_is_positive_constant, node.parts))


def _covers(first: Rule, second: Rule) -> bool:
    """Whether the first rule applies wherever the second does."""
    if first.condition and not _is_positive_constant(first.condition):
        return False
    start = second.predecessor[: len(first.predecessor)]
    if first.predecessor[0].kind != start[0].kind:  # This settles most pairs, and is quick.
        return False
    if kinds_of(first.predecessor) != kinds_of(start):
        return False
    for mine, theirs in zip(first.contexts, second.contexts, strict=True):
        if mine and kinds_of(mine) != kinds_of(theirs):
            return False
    return True


def _first_to_cover(rule: Rule, earlier: list[Rule]) -> Rule | None:
    for rival in earlier:
        share_by_chance = rival.weight and rule.weight
        if not share_by_chance and _covers(rival, rule):
            return rival
    return None


def _shadowed(survey: Survey) -> Iterator[Finding]:
    for section in survey.grammar.sections:
        # Rules with a context are tried first.
        rules = sorted(section.rules[:MOST_RULES], key=lambda rule: not any(rule.contexts))
        for place, rule in enumerate(rules):
            first = _first_to_cover(rule, rules[:place])
            if first is None:
                continue
            line = survey.line(first.at)
            if _covers(rule, first):
                example = survey.written(rule if first.weight else first)
                mend = f"To choose by chance, give each a weight, as in {example} : 1"
            else:
                mend = f"Move it above line {line}."
            problem = f"is never used, as the rule on line {line} always applies first"
            yield Finding(Problem.NEVER_USED, f"Line {survey.line(rule.at)} {problem}. {mend}")


def _prose(survey: Survey) -> Iterator[Finding]:
    """Words that are read as a module for each letter."""
    starts = {word: items[0].at for word, items in survey.words.items()}
    without_rules: dict[int, list[str]] = {}  # by line
    for word in sorted(starts, key=lambda word: starts[word]):
        line = survey.line(starts[word])
        steps = [letter for letter in word if letter in STEPS]
        if word not in survey.predecessors:
            without_rules.setdefault(line, []).append(word)
        elif steps:
            yield Finding(
                Problem.WORD_AS_MODULES,
                f"Line {line}: {word} is read as {len(word)} modules, and its {steps[0]} moves "
                f"the turtle. To make it one, {survey.offer_to_declare([word])}",
            )

    for line, words in without_rules.items():
        text = " ".join(words[:MOST_WORDS])
        close = get_close_matches(words[0], survey.grammar.modules, n=1)
        doubt = f"Did you mean {close[0]}?" if close else f"If it is a remark, write /* {text} */."
        yield Finding(
            Problem.WORD_AS_MODULES,
            f'Line {line}: "{text}" is read as modules, one for each letter. {doubt} '
            f"If it names a module, {survey.offer_to_declare(words[:MOST_WORDS])}",
        )


def _signs_in_rules(survey: Survey) -> Iterator[Finding]:
    """Signs that are modules here, and something else on the page that they came from."""
    for rule in survey.rules[:MOST_RULES]:
        written = survey.written(rule)
        after_arrow = re.split("→|->", written)[-1]
        successor = after_arrow.partition(":")[0]
        successor = re.sub(r"\s*\([^()]*\)", "", successor).strip()
        if re.search(r"\s-{3,}>|\s-+→", written):
            kind = Problem.LONG_ARROW
            problem = "a - before the arrow is read as a module. Write the arrow as -->"
        elif re.fullmatch(r"\S+(?: \| \S+)+", successor):
            kind = Problem.BAR_AS_CHOICE
            problem = ON_CHOICE
        elif found := re.fullmatch(r"\S{2,} (#|//) [^\[\]()]+", successor):
            kind = Problem.SIGN_AS_COMMENT
            problem = f"{found[1]} is a turtle order here. Put a remark between /* and */"
        elif re.match(r"'.+'\s*(?:→|--?>)", written):
            kind = Problem.QUOTATION_MARKS
            problem = _ON_QUOTES
        else:
            continue
        yield Finding(kind, f"Line {survey.line(rule.at)}: {problem}")


def _signs_around_rules(survey: Survey) -> Iterator[Finding]:
    """The quotation marks, bullets and commas of a list, and an angle in radians."""

    def finding(kind: Problem, at: int, problem: str) -> Finding:
        return Finding(kind, f"Line {survey.line(at)}: {problem}")

    marks = set('`“”"') - survey.rewritten
    quotes = [item for part in survey.parts for item in part if item.name in marks]
    if quotes:
        yield finding(Problem.QUOTATION_MARKS, quotes[0].at, _ON_QUOTES)

    written = [survey.written(rule) for rule in survey.rules[:MOST_RULES]]
    if written and all(re.match(r"[-+] \w", each) for each in written):
        problem = "the bullet is read as a module. Remove it."
        yield finding(Problem.BULLET, survey.rules[0].at, problem)

    is_list = len(written) > 1 and all(each.endswith(",") for each in written[:-1])
    modules = survey.rules[0].successor if is_list else survey.axiom
    last = modules[-1] if modules else None
    if last and last.name in ",;" and not last.arguments:
        problem = f"the last {last.name} is read as a change of colour. Remove it."
        yield finding(Problem.PUNCTUATION_AS_COLOUR, last.at, problem)

    if found := re.search(_ANGLE_IN_RADIANS, survey.text):
        yield finding(Problem.RADIANS, found.start(), "angles are in degrees, as in angle = 60")
