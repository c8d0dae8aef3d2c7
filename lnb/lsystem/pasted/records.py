"""Mappings and the rows of a table, written out as one setting or rule on each line."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import yaml

from lnb.lsystem.language.source import RuleError
from lnb.lsystem.pasted.legend import Prose
from lnb.lsystem.pasted.traced import Traced, joined
from lnb.lsystem.pasted.vocabulary import ARROW, HEADING, LEGEND, LONGEST_LINE, NUMBER, PREDECESSOR

_STRING = r"""(?<!\\)(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')"""
_ASSIGNMENT = r"^[ \t]*+(?:\w++ ){0,3}[\w.]++ *+[:=] *+"  # as in "const rules = "
_BRACE = re.compile(rf"(?m)(?:{_ASSIGNMENT})?(?P<opening>\{{)|\}}")
_ENTRY = (
    r"(?m)^[ \t]*+(?:- )?"
    r"""(?P<key>\w|"\S"|'\S')"""  # one symbol, perhaps in quotes
    r":[ \t]++(?P<value>\S.*)"
)
_JAVASCRIPT_TOKEN = rf"(?P<string>{_STRING})|//.*|\b(?P<key>\w++)(?=\s*+:)"
_FAILURES = ValueError, SyntaxError, TypeError, RecursionError, MemoryError, yaml.YAMLError


def _yaml(text: str) -> object:
    """YAML would swallow the turtle's & and ! as its anchors and tags."""
    if any(isinstance(token, yaml.AnchorToken | yaml.TagToken) for token in yaml.scan(text)):
        return None
    return yaml.load(text, yaml.BaseLoader)


def _in_python(token: re.Match[str]) -> str:
    """With its keys in quotes and no comments, a JavaScript object is a Python one."""
    if token["key"]:
        return repr(token["key"])
    return token["string"] or ""


def _parsed(text: str) -> object:
    """The value that the text has in JSON, Python, JavaScript or YAML, or else None."""
    if len(text) > LONGEST_LINE:
        return None
    python = re.sub(_JAVASCRIPT_TOKEN, _in_python, text)
    readings = partial(json.loads, text), partial(ast.literal_eval, python), partial(_yaml, text)
    for reading in readings:
        with suppress(*_FAILURES), warnings.catch_warnings(action="ignore"):
            return reading()
    return None


def _lines(key: str, value: object, where: Traced) -> Iterator[Traced]:
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _lines(str(name), each, where)
    elif isinstance(value, list) and re.search(f"{ARROW}|=", str(value)):
        for each in value:
            yield from _lines(key, each, where)
    else:
        is_setting = key.isalpha() and re.fullmatch(NUMBER, str(value))
        is_rule = re.fullmatch(PREDECESSOR, key) and not is_setting and key not in "wω"
        at = max(0, where.text.find(str(value)))
        if is_rule and not isinstance(value, str | int):
            raise RuleError(f"{key} has no single successor. Write rules such as A --> AB : 0.5")
        start = f"{key} →" if is_rule else f"{key.replace('_', ' ')}:"
        yield where[at:].saying(f"{start} {value}\n")


def _outermost_braces(text: str) -> Iterator[tuple[re.Match[str], re.Match[str]]]:
    opened = []
    for found in _BRACE.finditer(text):
        if found["opening"]:
            opened.append(found)
        elif opened:
            opening = opened.pop()
            if not opened:
                yield opening, found


def _without_braces(text: Traced) -> Traced:
    parts: list[Traced | str] = []
    done = 0
    for opening, closing in _outermost_braces(text.text):
        block = text[opening.start("opening") : closing.end()]
        starts_with_key = re.match(r"\{[^:=?]*:", block.text)
        mapping = _parsed(block.text) if starts_with_key else None
        if not isinstance(mapping, dict) or re.search(rf"^\W*\w\W*{ARROW}", block.text):
            continue
        parts += [text[done : opening.start()], "\n"]
        parts += _lines("", mapping, block)
        done = closing.end()
        if text.text.startswith(";", done):
            done += 1
    return joined([*parts, text[done:]])


def _by_headings(lines: list[Traced]) -> Iterator[Traced]:
    """Each cell of a table gets a line of its own, after its column's heading."""
    headings: list[Traced] = []
    for line in lines:
        cells = line.strip().sub(r"^\||\|$", "").split(r"\t|(?<!\\)\|")
        names = [cell.sub(r"[*`]", "").strip() for cell in cells]
        if _are_headings(names):
            headings = names
        elif len(cells) != len(headings):
            headings = []
            yield line
        elif re.search(r"\w", line.text):
            for name, cell in zip(headings, cells, strict=True):
                parts = cell.sub(r"\\\|", "|").split(r"<br ?/?>")
                yield from (f"{name.text}: " + part.strip() for part in parts if part)


def _are_headings(cells: list[Traced]) -> bool:
    if len(cells) <= 2:
        return False
    known = [cell for cell in cells if HEADING.fullmatch(cell.text)]
    return len(known) > 1


def _has_axiom(text: str) -> bool:
    headings = (HEADING.match(line.strip("-*# ")) for line in text.split("\n"))
    return any(heading and heading["axiom"] for heading in headings)


def _as_rule(prose: Prose, entry: re.Match[str]) -> str:
    """An entry such as F: FF gets an arrow, unless it is a setting or explains its symbol."""
    key = entry["key"].strip("\"'")
    value = entry["value"].partition(" #")[0].strip()
    if value[0] in "\"'":
        value = str(_parsed(value) or value)
    is_setting = key.isalpha() and re.match(rf"{NUMBER}|π|pi\b", value)
    is_prose = LEGEND.match(value) or prose.words(value)
    if is_setting or is_prose or re.search(f"{ARROW}|[:=°]", value) or key in "wω":
        return entry[0]
    return f"{key} → {value}"


def written_out(text: Traced) -> Traced:
    text = text.sub(r"(?m)^[ \t]*+(?:const|let|var) (?=\w+ *=)", "")
    text = _without_braces(text)
    text = joined(line + "\n" for line in _by_headings(text.split("\n")))
    if not _has_axiom(text.text):
        return text
    prose = Prose(text.sub(r"""["']?:""", " →").text)
    return text.sub(_ENTRY, partial(_as_rule, prose))
