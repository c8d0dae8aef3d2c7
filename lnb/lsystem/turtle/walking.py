"""The turtle: from a word to the places and directions of what is to be drawn."""

from typing import NamedTuple

import numpy as np

from lnb import limits
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints
from lnb.limits import over_limit
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle import steering
from lnb.lsystem.turtle.view import View
from lnb.support.jit import compiled_lean, inlined

at = np.uint64  # An unsigned index spares numba its test for a negative one.
# The whole numbers that go with a mark.
TYPE, MODULE, LINKED = range(3)
# What is kept for an open polygon: the position of its {, and whether it has a corner yet.
OPENER, HAS_CORNER = range(2)
BOOK_WIDTH_FACTOR = 1.4  # by which # widens and ! narrows
_NO_ROWS = np.empty((0, 0), "f4")
_NO_NUMBERS = np.empty((0, 3), np.int32)


class Marks(NamedTuple):
    """A row per segment, polygon corner or organ, whose columns are named in `orders`."""

    rows: Floats
    types: Ints
    modules: Ints
    links: Ints  # the segment continued, the polygon's number, or the mark before in a chain


class Turtle:
    """Ready to walk any word of one alphabet, one at a time."""

    def __init__(self, alphabet: Alphabet, view: View) -> None:
        self.view = view
        self.commands = o.table(alphabet, view)
        commands = self.commands[:, o.COMMAND]
        untwists = view.tropisms or np.isin(commands, (o.AIM, o.TWIST)).any()
        settings = (
            float(view.width_step),
            float(view.color_step),
            float(view.scale_step),
            view.cpfg,
            bool(untwists) and view.cpfg,
        )
        palette = np.ascontiguousarray(view.palette, float)
        self._tables = self.commands, settings, palette, steering.tropism_table(view)
        self._start = o.first_state(view)

    def walk(self, word: Word, poses: Floats) -> Marks:
        counts = np.zeros(o.COMMAND_COUNT, np.int64)
        deepest = _survey(word.symbols, self.commands, counts)
        size = _room_for_marks(counts)
        columns = o.LINK if self.view.cpfg else o.INDEX
        if counts[o.SHED]:  # Its mark must hold all of the state.
            columns = len(self._start)
        rows = np.empty((size, columns), "f4")
        numbers = np.empty((size, 3), np.int32)
        memory = self._memory(deepest, polygons=counts[o.OPEN_POLYGON], calls=counts[o.ENTER])

        values = word.numbers.copy()
        made = _walk(word.symbols, values, *self._tables, poses, *memory, rows, numbers)
        numbers = numbers[:made]
        return Marks(rows[:made], numbers[:, TYPE], numbers[:, MODULE], numbers[:, LINKED])

    def answer(self, symbols: Ints, values: Floats, poses: Floats, deepest: int) -> None:
        """Write the answers to the queries into `values`, for a word that has no polygons."""
        symbols.setflags(write=False)  # As a word's are, or the walk would be compiled twice.
        memory = self._memory(deepest, polygons=0, calls=len(symbols))
        _walk(symbols, values, *self._tables, poses, *memory, _NO_ROWS, _NO_NUMBERS)

    def _memory(
        self, deepest: int, polygons: int, calls: int
    ) -> tuple[Floats, Floats, Ints, Floats]:
        """The first state, and the stacks for branches, polygons and sub-L-systems."""
        if deepest > limits.nesting:
            raise LnbError(over_limit(f"Branches are nested {deepest:,} deep", "nesting"))
        branches = np.empty((deepest + 1, len(self._start)))
        open_polygons = np.empty((polygons + 1, 2), np.int32)
        return self._start.copy(), branches, open_polygons, np.empty(calls)


def walk(word: Word, view: View) -> Marks:
    return Turtle(word.alphabet, view).walk(word, view.poses)


def _room_for_marks(counts: Ints) -> int:
    drawn = counts[[o.SEGMENT, o.VERTEX, o.ORGAN, o.CHAIN, o.SHED]].sum()
    corners = 0
    if counts[o.OPEN_POLYGON]:  # Within a polygon, a step may leave a corner as well.
        corners = counts[[o.SEGMENT, o.MOVE, o.OPEN_POLYGON]].sum()
    things = max(drawn, corners)
    if things > limits.drawn_modules:
        raise LnbError(over_limit(f"There are {things:,} things to draw", "drawn_modules"))
    return int(drawn + corners)


@compiled_lean
def _survey(symbols: Ints, commands: Floats, counts: Ints) -> int:
    """Count each command, and give the deepest nesting."""
    depth = 0
    most = 0
    for symbol in symbols:
        command = int(commands[symbol, o.COMMAND])
        counts[at(command)] += 1
        depth = max(0, depth + (command == o.PUSH) - (command == o.POP))
        most = max(most, depth)
    return most


@compiled_lean
def _set_color(state: Floats, palette: Floats, index: float, blend: bool) -> None:
    state[o.INDEX] = index
    index = max(0.0, min(index, 1e9))
    low = int(index) % len(palette)
    high = (low + 1) % len(palette)
    share = index % 1 if blend else 0.0
    for k in range(3):
        state[o.RGB + k] = (1 - share) * palette[low, k] + share * palette[high, k]


@inlined
def _mark(
    rows: Floats, numbers: Ints, made: int, state: Floats, type: int, module: int, link: float
) -> int:
    """Record the state, unless this walk only answers queries. Give the new count of marks."""
    if not len(rows):
        return made
    for k in range(rows.shape[1]):
        rows[made, k] = state[k]
    numbers[made, TYPE] = type
    numbers[made, MODULE] = module
    numbers[made, LINKED] = int(link)
    return made + 1


@compiled_lean
def _jump(state: Floats, reaches: Floats, given: Floats) -> None:
    """Move past a shape, by its reach to the right, ahead and down."""
    for side in range(3):
        if reaches[side] != 0:
            stretch = given[0] if len(given) else 1.0
            stretch = given[side] if len(given) >= 3 else stretch
            along = (o.L, o.H, o.U)[side]
            sign = (-1, 1, -1)[side]
            distance = sign * (reaches[side] * stretch * state[o.SIZE])
            for k in range(3):
                state[o.P + k] += distance * state[along + k]
            state[o.LINK] = -1


@compiled_lean
def _shape_cylinder(state: Floats, command: int, given: Floats) -> None:
    """Numbers for the way into a control point also serve the way out, unless it has its own."""
    if command == o.CONTOUR:
        state[o.SECTION] = given[0] if len(given) else 1.0
    elif command == o.TANGENT and len(given):
        state[o.TANGENTS] = given[0]
        state[o.TANGENTS + 1] = given[min(1, len(given) - 1)]
    elif len(given) == 1:
        state[o.STRETCHED] = given[0]
    elif len(given):
        for k in range(4):
            state[o.SLOPES + k] = given[k if len(given) >= 4 else k % 2]


@compiled_lean
def _walk(
    symbols: Ints,
    values: Floats,
    commands: Floats,
    settings: tuple[float, float, float, bool, bool],
    palette: Floats,
    tropisms: Floats,
    poses: Floats,
    state: Floats,
    stack: Floats,
    polygons: Ints,
    scales: Floats,
    rows: Floats,
    numbers: Ints,
) -> int:
    """Obey each module in turn. The common orders stay in this loop, where they are fastest."""
    width_step, color_step, scale_step, cpfg, remembers = settings
    made = 0  # marks
    depth = 0  # of branches
    open_polygons = 0
    entered = 0  # sub-L-systems
    end = 0  # of the parameters read so far
    tapering = -1  # The mark of a segment whose far end still follows the width.
    hidden = 0  # Past a cut: one more than the branches opened since.
    _set_color(state, palette, state[o.INDEX], not cpfg)
    for module in range(len(symbols)):
        kind = symbols[at(module)]
        command = int(commands[kind, o.COMMAND])
        arity = int(commands[kind, o.ARITY])
        variant = commands[kind, o.VARIANT]
        start = end
        end = start + arity
        if hidden:
            hidden += (command == o.PUSH) - (command == o.POP)
            hidden = 0 if command == o.FALLEN else hidden
        if hidden or command == o.NOTHING:
            continue
        first = values[at(start)] if arity else 1.0
        if tapering >= 0 and commands[kind, o.ENDS_TAPER]:
            rows[tapering, o.END_WIDE] = state[o.WIDE]
            tapering = -1

        if command == o.SEGMENT or command == o.MOVE:
            leaves_corner = open_polygons > 0 and variant > 0
            polygon = polygons[open_polygons, OPENER]
            if leaves_corner and not polygons[open_polygons, HAS_CORNER]:
                made = _mark(rows, numbers, made, state, o.VERTEX, module, polygon)
            bends = False
            for k in range(o.ELASTIC, len(state)):
                if state[k] != 0:
                    bends = True
                    break
            if bends:
                steering.bend_before_step(state, tropisms)

            length = first * state[o.SIZE]
            if length and command == o.SEGMENT and len(rows):
                tapering = made
                made = _mark(rows, numbers, made, state, o.SEGMENT, module, state[o.LINK])
                rows[tapering, o.LENGTH] = length
                state[o.LINK] = tapering
                if not cpfg:
                    rows[tapering, o.WIDE] *= state[o.SIZE]
            elif length:
                state[o.LINK] = -1
            for k in range(3):
                state[o.P + k] += length * state[o.H + k]

            if leaves_corner:
                made = _mark(rows, numbers, made, state, o.VERTEX, module, polygon)
                polygons[open_polygons, HAS_CORNER] = 1
            if bends:
                steering.bend_after_step(state, tropisms)
            if remembers and command == o.SEGMENT:
                steering.remember_frame(state)
        elif command == o.TURN or command == o.PITCH or command == o.ROLL:
            if arity and (first != commands[kind, o.ANGLE] or first == 0):  # -0 has its own sine.
                commands[kind, o.ANGLE] = first
                commands[kind, o.COSINE] = np.cos(np.radians(first))
                commands[kind, o.SINE] = np.sin(np.radians(first))
            cosine = commands[kind, o.COSINE]
            sine = variant * commands[kind, o.SINE]
            axis = o.L if command == o.ROLL else o.H
            towards = o.L if command == o.TURN else o.U
            steering.rotate(state, axis, towards, cosine, sine)
        elif command == o.PUSH:
            for k in range(len(state)):
                stack[at(depth), k] = state[k]
            depth += 1
            state[o.LINK] = -1
        elif command == o.POP:
            if depth:
                depth -= 1
                for k in range(len(state)):
                    state[k] = stack[at(depth), k]
        elif command == o.QUERY:
            for k in range(min(arity, 3)):
                values[at(start + k)] = state[at(int(variant) + k)]
        elif command == o.WIDTH:
            # The book scales a width when it draws, and cpfg when it is set.
            if not cpfg:
                state[o.WIDE] = first if arity else state[o.WIDE] * BOOK_WIDTH_FACTOR**variant
            elif arity:
                state[o.WIDE] = first * state[o.SIZE]
            else:
                state[o.WIDE] += variant * width_step * state[o.SIZE]
        elif command == o.COLOR:
            if not cpfg and arity == 3:
                for k in range(3):
                    state[o.RGB + k] = max(0.0, min(1.0, values[start + k]))
            else:
                index = first if arity else state[o.INDEX] + variant * color_step
                _set_color(state, palette, index, not cpfg)
        elif command == o.ORGAN or command == o.SHED:
            made = _mark(rows, numbers, made, state, command, module, -1.0)
            if not cpfg and len(rows):
                rows[made - 1, o.WIDE] *= state[o.SIZE]
            _jump(state, commands[kind, o.JUMP : o.JUMP + 3], values[start:end])
        elif command == o.CHAIN:
            before = -1.0 if variant > 0 else state[o.CHAINED]
            made = _mark(rows, numbers, made, state, o.CHAIN, module, before)
            state[o.CHAINED] = -1 if variant < 0 else made - 1
        elif command == o.OPEN_POLYGON:
            open_polygons += 1
            polygons[open_polygons, OPENER] = module
            polygons[open_polygons, HAS_CORNER] = 0
        elif command == o.CLOSE_POLYGON:
            open_polygons = max(0, open_polygons - 1)
        elif command == o.VERTEX:
            if open_polygons:
                polygon = polygons[open_polygons, OPENER]
                polygons[open_polygons, HAS_CORNER] = 1
                made = _mark(rows, numbers, made, state, o.VERTEX, module, polygon)
        elif (
            command == o.ABOUT_TURN or command == o.LEVEL or command == o.AIM or command == o.GO_TO
        ):
            steering.place(state, command, variant, values[start:end])
        elif command == o.SCALE:
            factor = first if arity else scale_step
            state[o.SIZE] = state[o.SIZE] * factor**variant if variant else first
        elif command == o.ELASTICITY or command == o.OLD_ELASTICITY:
            steering.set_elasticity(state, tropisms, command, variant, values[start:end])
        elif command == o.TWIST:
            if variant:
                steering.remember_frame(state)
            else:
                steering.untwist(state)
        elif command == o.CONTOUR or command == o.TANGENT or command == o.PROFILE:
            _shape_cylinder(state, command, values[start:end])
        elif command == o.ENTER:
            has_scale = arity > 1 and values[start + 1] != 0
            factor = values[start + 1] if has_scale else 1.0
            scales[entered] = factor
            entered += 1
            state[o.SIZE] *= factor
            state[o.WIDE] *= factor
        elif command == o.LEAVE:
            if entered:
                entered -= 1
                factor = scales[entered]
                state[o.SIZE] /= factor
                state[o.WIDE] /= factor
        elif command == o.CUT:
            hidden = 1 if len(rows) else 0
        elif command == o.FALLEN and 0 <= values[start + 1] < len(poses):
            for k in range(len(state)):
                state[k] = poses[int(values[start + 1]), k]
            state[o.LINK] = state[o.CHAINED] = -1

    if tapering >= 0:
        rows[tapering, o.END_WIDE] = state[o.WIDE]
    return made


class Segments(NamedTuple):
    ends: Floats  # (segments, 2, 3)
    colors: Floats
    modules: Ints


def segments(word: Word, view: View) -> Segments:
    """The lines alone, for a diagram."""
    marks = walk(word, view)
    chosen = marks.types == o.SEGMENT
    rows = marks.rows[chosen].astype(float)
    starts = rows[:, o.POSITION]
    steps = rows[:, o.HEADING] * rows[:, o.LENGTH, None]
    ends = np.stack([starts, starts + steps], axis=1)
    return Segments(ends, rows[:, o.TINT], marks.modules[chosen])
