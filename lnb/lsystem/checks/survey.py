"""The facts about a grammar that several checks need, each worked out once."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import dropwhile, groupby
from string import ascii_lowercase

from lnb.lsystem.language import names
from lnb.lsystem.language.prose import words_in
from lnb.lsystem.language.syntax import Grammar, Items, Kind, Rule, kinds_of

TURNS = {*"+-&^/\\|", "@R", "@M"}
TAKE_A_NUMBER = set("FfGg+-&^/\\!")
MOST_RULES = 300  # More were made by a program, and comparing each with each would be slow.
MOST_WORDS = 8  # in one note


def needs(rule: Rule) -> tuple[Kind, ...]:
    """The kinds of module that the word must hold for this rule to match."""
    right = [item for item in rule.right if item.name != "="]
    return kinds_of((*rule.predecessor, *rule.new_left, *rule.left, *right))


def shown(kind: Kind) -> str:
    """A module of this kind, such as A(x, y)."""
    name, arity = kind
    parameters = ["xyzuvw"[k % 6] for k in range(arity)]
    return names.signature(name, parameters)


def _spelt(items: Items) -> str:
    return "".join(item.name for item in items)


def _runs(items: Items) -> Iterator[Items]:
    """The characters that were typed together and could be a name."""
    letters = [item for item in items if re.fullmatch(r"\w", item.name)]
    # Along a run, the offset in the text rises in step with the index.
    for _, numbered in groupby(enumerate(letters), lambda each: each[1].at - each[0]):
        run = (item for _, item in numbered)
        yield tuple(dropwhile(lambda item: item.name.isdigit(), run))


class Survey:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.text = grammar.source.text
        self.axiom = grammar.axiom or ()
        self.rules = [rule for section in grammar.sections for rule in section.rules]
        lone = [rule.predecessor[0] for rule in self.rules if len(rule.predecessor) == 1]
        self.rewritten = {item.name for item in lone}

    @cached_property
    def parts(self) -> list[Items]:
        """The axiom and the successors, from which every word is made."""
        return [self.axiom, *(rule.successor for rule in self.rules)]

    @cached_property
    def sought(self) -> set[Kind]:
        """The kinds of module that some rule looks for."""
        return {kind for rule in self.rules for kind in needs(rule)}

    @cached_property
    def working(self) -> set[str]:
        """The names that a rule looks for, or that take a step."""
        steps = {*names.STEPS, *self.grammar.drawn, *self.grammar.moving}
        return {name for name, _ in self.sought} | steps

    @cached_property
    def reachable(self) -> set[Kind]:
        """The kinds of module that a word or its drawing could ever hold."""
        found = set(kinds_of(self.axiom))
        found.add((self.grammar.environment or "", 0))
        to_try = list(self.rules)
        waiting: dict[Kind, list[Rule]] = {}  # by a kind that they lack
        while to_try:
            rule = to_try.pop()
            lacking = set(needs(rule)) - found
            if lacking:
                waiting.setdefault(lacking.pop(), []).append(rule)
                continue
            for kind in kinds_of(rule.successor):
                found.add(kind)
                to_try += waiting.pop(kind, [])
        return found

    @cached_property
    def reachable_names(self) -> set[str]:
        return {name for name, _ in self.reachable}

    @cached_property
    def words(self) -> dict[str, Items]:
        """The runs of modules that look like words, each as it first stands."""
        grammar = self.grammar
        symbols = self.rewritten | grammar.drawn | grammar.moving
        known = {*symbols, *grammar.modules, *names.STEPS}
        runs = list(_runs(self.axiom))
        for rule in self.rules:
            runs += _runs(rule.predecessor)
            runs += _runs(rule.successor)

        words = {}
        for run in reversed(runs):
            if len(run) < 2:
                continue
            word = _spelt(run)
            # Among declared names, any run of strange letters is likely to be a slip.
            is_strange = grammar.modules and set(word) - known
            if is_strange or words_in(word, symbols):
                words[word] = run
        return words

    @cached_property
    def predecessors(self) -> dict[str, Items]:
        """Each rule's predecessor, by the word that it spells."""
        return {_spelt(rule.predecessor): rule.predecessor for rule in self.rules}

    def line(self, at: int) -> int:
        return self.grammar.source.place(at).line

    def written(self, rule: Rule) -> str:
        """The rule as the parser saw it, up to the end of its line."""
        end = self.text.find("\n", rule.at)
        return " ".join(self.text[rule.at : end].split())

    def offer_to_declare(self, words: list[str]) -> str:
        """A declaration, with the names that the words' own rules give their parameters."""
        signatures = []
        for word in words:
            predecessor = self.predecessors.get(word)
            arguments = predecessor[-1].arguments if predecessor else ()
            formals = [argument.value for argument in arguments]
            arity = len(self.words[word][-1].arguments)
            signatures.append(names.signature(word, formals or ascii_lowercase[:arity]))
        return f"add at the top: module {', '.join(signatures)}"
