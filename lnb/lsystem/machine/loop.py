"""The one compiled loop that runs every program.

It is a register machine. An instruction is (op, a, b, c, d), and `memory` holds the constants,
variables and arrays. The loop can stop before any instruction and carry on later, which is how it
gets more room, calls Python, and lets Interrupt through.
"""

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine import beta
from lnb.lsystem.machine.blocks import NUMBERS, SYMBOLS, copy, move
from lnb.support.jit import compiled_lean, inlined

# fmt: off
(
    # memory[a] = memory[b] (op) memory[c]
    ADD, SUBTRACT, MULTIPLY, LESS, AT_MOST, EQUAL, UNEQUAL, MOVE, MIN, MAX,
    DIVIDE, POWER, REMAINDER, ATAN2,
    MATH,       # memory[a] = function number c of memory[b]
    RANDOM,     # memory[a] = a draw from stream b, from 0 up to 1
    BETA,       # memory[a] = the quantile of the three values at b, and go to c; or run on
    CHOOSE,     # go to one of the b places in the pool at a, by the running weights stored at c
    RESEED,     # restart stream 0 from memory[b]
    LOOKUP,     # memory[a] = the curve of d points at c in `curves`, at memory[b]
    INDEX,      # memory[a] = memory[b] * d + memory[c], which must lie below d
    LOAD,       # memory[a] = memory[c + memory[b]]
    STORE,      # memory[c + memory[b]] = memory[a]
    PYTHON,     # stop, for the caller to set memory[a] by function b of d values stored at c
    JUMP,       # go to c
    LOOP,       # go to c, and count it
    UNLESS,     # go to c if memory[a] is 0
    # go to c unless memory[a] (op) memory[b]
    UNLESS_LESS, UNLESS_AT_MOST, UNLESS_EQUAL, UNLESS_UNEQUAL,
    # Matching. Each binds the parameters of kind a to the registers from b, or else goes to c.
    # A d of 0 or more first puts the cursor that many modules after the present one.
    # For FOLLOWED, b is a place in the pool: the parameters' offset, and then the register.
    FOLLOWED, LEFT, NEW_LEFT, RIGHT, INTO_BRANCH, TO_TIP,
    SWITCH,     # go where the table at a in the pool says, by the two neighbours among b kinds
    EMIT,       # append b kinds and c registers by rule d; the pool says which, from a on
    DESCEND,    # run the routine at a, saving c registers from b, for rule d
    TOO_DEEP,   # go to c if deeper than a; b says that this is a mistake
    RETURN,
    DEEPEN,     # the present module is itself being decomposed
    CUT,        # drop the rest of the branch
    SCAN,       # start on the word with table a, and go to c at its end
    NEXT,       # pass a modules with b parameters, and find the next with work to do
    SUM,        # memory[a] = sum number b over what the module bears or, if c, over the word
    PROBE,      # stop if the watched module is among the next a
    HALT,
) = range(49)

# The columns of an instruction.
OP, A, B, C, D = range(5)

SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LOG, SQRT, ABS, FLOOR, CEIL, TRUNC, SIGN, WEIGHT = range(15)

# Why the loop stopped.
(
    FINISHED, PAUSED, NEEDS_ROOM, NEEDS_NUMBERS, NEEDS_STACK, NEEDS_PYTHON,
    NEEDS_LINKS, NO_NUMBER, BAD_INDEX, BOTTOMLESS, PROBED,
) = range(11)

# The slots of `state`.
(
    PC, MODULE, OFFSET, MADE, MADE_VALUES, TOP, DEPTH, ORIGIN, TABLE, ENDING, LINKED, TURNS,
    STREAM, CHOICE_STREAM, WANTED, CURSOR, WATCHED, SLOTS,
) = range(18)

# The rows of `entries`. ENTRY is where a kind's code starts. UNCHANGED is its arity if no rule
# changes it, or REPLACED if it always becomes the QUICK_COUNT successors from QUICK on, else -1.
ENTRY, UNCHANGED = range(2)
REPLACED = -2

# The columns of `kinds`, the rows of `links`, and the values of `tracing`.
ARITY, BRACKET, IGNORED, CUT_LEVEL, QUICK_COUNT, QUICK = range(6)
LEFTWARD, ENCLOSING, OFFSETS, RIGHTWARD = range(4)
NO_TRACE, TRACE_RULES, TRACE_MODULES, TRACE_OFFSETS = range(4)
# fmt: on

OPENS, CLOSES = 1, 2
NEAR = 12
FUEL = 2_000_000

at = np.uint64  # An unsigned index spares numba its test for a negative one.


@compiled_lean
def link_leftward(symbols: Ints, kinds: Ints, links: Ints, start: int, stop: int) -> None:
    """For the positions after `start` up to `stop`, find the neighbour towards the root.

    ENCLOSING is filled in only at each [ and at `stop`: the [ that is open there.
    """
    left, enclosing, offset = links[LEFTWARD, start], links[ENCLOSING, start], links[OFFSETS, start]
    for i in range(start, stop):
        row = kinds[symbols[at(i)]]
        if not row[BRACKET]:
            left = left if row[IGNORED] else i
        elif row[BRACKET] == OPENS:
            links[ENCLOSING, at(i)], enclosing = enclosing, i
        elif enclosing >= 0:
            left, enclosing = links[LEFTWARD, at(enclosing)], links[ENCLOSING, at(enclosing)]
        offset += row[ARITY]
        links[LEFTWARD, at(i + 1)], links[OFFSETS, at(i + 1)] = left, offset
    links[ENCLOSING, stop] = enclosing


@compiled_lean
def link_rightward(symbols: Ints, kinds: Ints, links: Ints) -> int:
    """Find the neighbour towards the tip, past side branches. It may be the closing bracket.

    At each [, ENCLOSING becomes the ] that closes it. Gives the first module of the main axis.
    """
    right, enclosing = len(symbols), -1
    for i in range(len(symbols) - 1, -1, -1):
        row = kinds[symbols[at(i)]]
        links[RIGHTWARD, at(i)], beyond = right, i
        if not row[BRACKET]:
            right = right if row[IGNORED] else i
            continue
        if row[BRACKET] == CLOSES:
            links[ENCLOSING, at(i)], enclosing = enclosing, i
        elif enclosing >= 0:
            links[ENCLOSING, at(i)] = enclosing
            beyond, enclosing = links[RIGHTWARD, at(enclosing)], links[ENCLOSING, at(enclosing)]
        else:
            links[ENCLOSING, at(i)], beyond = len(symbols) - 1, len(symbols)
        if not row[IGNORED]:
            right = beyond
    return right


@compiled_lean
def _math(function: int, x: float) -> float:
    degree = np.pi / 180
    if function == SIN:
        return float(np.sin(x * degree))
    if function == COS:
        return float(np.cos(x * degree))
    if function == TAN:
        return float(np.tan(x * degree))
    if function == ASIN:
        return float(np.arcsin(x) / degree)
    if function == ACOS:
        return float(np.arccos(x) / degree)
    if function == ATAN:
        return float(np.arctan(x) / degree)
    if function == EXP:
        return float(np.exp(x))
    if function == LOG:
        return float(np.log(x))
    if function == SQRT:
        return float(np.sqrt(x))
    if function == ABS:
        return abs(x)
    if function == FLOOR:
        return float(np.floor(x))
    if function == CEIL:
        return float(np.ceil(x))
    if function == TRUNC:
        return float(np.trunc(x))
    if function == SIGN:
        return float(np.sign(x))
    return x if x >= 0 else np.nan


@compiled_lean
def _interpolate(curves: Floats, start: int, count: int, x: float) -> float:
    low, high = start, start + count - 1
    if not curves[low] < x < curves[high]:
        return float(curves[count + (high if x > curves[low] else low)])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if curves[middle] <= x else (low, middle)
    share = (x - curves[low]) / (curves[high] - curves[low])
    return float(curves[low + count] + share * (curves[high + count] - curves[low + count]))


@compiled_lean
def _risky(op: int, x: float, y: float) -> float:
    """The operations on two numbers that can give NaN."""
    if op == DIVIDE:
        return x / y if y != 0 else np.nan
    if op == POWER:
        return float(x**y)
    if op == REMAINDER:
        return float(np.fmod(x, y))
    return float(np.degrees(np.arctan2(x, y)))


@compiled_lean
def _next_seen(symbols: Ints, kinds: Ints, cursor: int) -> int:
    """The next module after the cursor that context does not ignore."""
    cursor += 1
    while cursor < len(symbols) and kinds[symbols[cursor], IGNORED]:
        cursor += 1
    return cursor


@inlined
def _near(keys: Ints, kinds: Ints, module: int, offset: int, cursor: int) -> tuple[int, int]:
    """The next module that context sees, and its offset; or -1 past a [ or a long way."""
    for position in range(module + 1, min(module + NEAR, len(keys))):
        offset += kinds[keys[at(position - 1)], ARITY]
        if position > cursor and kinds[keys[at(position)], BRACKET] == OPENS:
            break
        if position > cursor and not kinds[keys[at(position)], IGNORED]:
            return position, offset
    return -1, 0


@compiled_lean
def _tip(symbols: Ints, kinds: Ints, links: Ints, cursor: int) -> int:
    """The last module in the cursor's own branch. Brackets count here even if they are ignored."""
    while cursor + 1 < len(symbols):
        bracket = kinds[symbols[at(cursor + 1)], BRACKET]
        if bracket == CLOSES:
            break
        cursor = links[ENCLOSING, at(cursor + 1)] if bracket == OPENS else cursor + 1
    return cursor


@compiled_lean
def branch_end(symbols: Ints, kinds: Ints, module: int, offset: int) -> tuple[int, int]:
    """The ] that closes this module's branch, and where its parameters would start."""
    level = 0
    while module < len(symbols) and level + kinds[symbols[module], CUT_LEVEL] >= 0:
        level += kinds[symbols[module], CUT_LEVEL]
        module, offset = module + 1, offset + kinds[symbols[module], ARITY]
    return module, offset


@inlined
def _drawn(state: Ints, stream: int) -> float:
    """The generator of C's drand48, which cpfg uses too."""
    state[stream] = (state[stream] * 0x5DEECE66D + 11) & (2**48 - 1)
    return float(state[stream] / 2.0**48)


@compiled_lean
def run(
    code: Ints,
    pool: Ints,
    successors: Ints,
    curves: Floats,
    entries: Ints,
    tables: Ints,
    environment: int,
    single: bool,
    tracing: int,
    state: Ints,
    memory: Floats,
    stack: Floats,
    symbols: Ints,
    keys: Ints,
    values: Floats,
    tags: Ints,
    links: Ints,
    sums: Floats,
    new_symbols: Ints,
    new_values: Floats,
    new_tags: Ints,
    new_links: Ints,
) -> int:
    """Run from state[PC]. The first registers hold the parameters of the module in hand.

    This is one long function, with many arguments, for speed. Its counters must stay in the CPU's
    registers from one instruction to the next, so only work that needs none of them is split off.
    And numba takes plain arrays faster than a tuple of them, which tells on a short word.

    `i` is the module in hand, and `p` where its parameters start. `fuel` counts down to a pause.
    `keys` choose each module's code. They are the symbols, unless there are sub-L-systems.
    """
    pc, i, p = state[PC], state[MODULE], state[OFFSET]
    made, made_values = state[MADE], state[MADE_VALUES]
    top, depth, origin, table = state[TOP], state[DEPTH], state[ORIGIN], state[TABLE]
    kinds, entry, unchanged = tables[table], entries[table, ENTRY], entries[table, UNCHANGED]
    size, room, value_room = len(symbols), len(new_symbols) - SYMBOLS, len(new_values) - NUMBERS
    fuel, cursor, wanted, status = FUEL, state[CURSOR], 0, FINISHED
    while True:
        op, a, b, c = code[at(pc), OP], code[at(pc), A], code[at(pc), B], code[at(pc), C]
        if op == EMIT:
            if made + b > room or made_values + c > value_room:
                status = NEEDS_ROOM
                break
            copy(successors, pool[at(a)], new_symbols, made, b, SYMBOLS)
            k = 0
            while k < c:
                value = memory[at(pool[at(a + 1 + k)])]
                value = np.float64(np.float32(value)) if single else value
                if not abs(value) < np.inf:
                    break
                new_values[at(made_values + k)], k = value, k + 1
            if k < c:
                status = NO_NUMBER
                break
            if tracing != NO_TRACE:
                rule = code[at(pc), D] if tracing == TRACE_RULES else -1
                for k in range(made, made + b):
                    new_tags[at(k)] = rule if rule >= 0 else origin
                    if tracing == TRACE_OFFSETS and new_symbols[at(k)] != symbols[at(i)]:
                        new_tags[at(k)] = -1
            made, made_values, pc = made + b, made_values + c, pc + 1
            if code[at(pc), OP] != NEXT:
                continue
            op, a, b = NEXT, code[at(pc), A], code[at(pc), B]
        if op == NEXT:
            if fuel < 0:
                status = PAUSED
                break
            i, p, depth = i + a, p + b, 0
            start = i
            while i < size and tracing != TRACE_RULES and made < room:
                # A run of modules that stay as they are, whose parameters are copied together.
                stop, shift, passed = min(size, i + room - made), made - i, p
                while i < stop and unchanged[keys[at(i)]] >= 0:
                    new_symbols[at(i + shift)] = symbols[at(i)]
                    if tracing != NO_TRACE:
                        new_tags[at(i + shift)] = i if tracing == TRACE_MODULES else p
                    i, p = i + 1, p + unchanged[keys[at(i)]]
                if p > passed:
                    if made_values + p - passed > value_room:
                        i, p, wanted = made - shift, passed, made_values + p - passed
                        break
                    copy(values, passed, new_values, made_values, p - passed, NUMBERS)
                    made_values += p - passed
                made = i + shift
                if i == stop or unchanged[keys[at(i)]] != REPLACED:
                    break
                while i < size and made < room and unchanged[keys[at(i)]] == REPLACED:
                    row = kinds[keys[at(i)]]
                    move(successors, row[QUICK], new_symbols, made)
                    made, i = made + row[QUICK_COUNT], i + 1
            if wanted:
                i, p, state[WANTED], status = i - a, p - b, wanted, NEEDS_NUMBERS
                break
            fuel -= 1 + (i - start) // 8
            if i >= size:
                pc = state[ENDING]
                continue
            kind = keys[at(i)]
            copy(values, p, memory, 0, kinds[kind, ARITY], NUMBERS)
            if tracing != NO_TRACE:
                origin = i if tracing == TRACE_MODULES else p
                origin = tags[at(i)] if tracing == TRACE_RULES else origin
            pc = entry[kind]
            continue
        d = code[at(pc), D]
        if op == SWITCH:
            left, right = links[LEFTWARD, at(i)], links[RIGHTWARD, at(i)]
            row = symbols[at(left)] if left >= 0 else b
            column = symbols[at(right)] if right < size else b
            pc = pool[at(a + row * (b + 1) + column)] - 1
        elif op == ADD:
            memory[at(a)] = memory[at(b)] + memory[at(c)]
        elif op == SUBTRACT:
            memory[at(a)] = memory[at(b)] - memory[at(c)]
        elif op == MULTIPLY:
            memory[at(a)] = memory[at(b)] * memory[at(c)]
        elif op == LESS:
            memory[at(a)] = memory[at(b)] < memory[at(c)]
        elif op == AT_MOST:
            memory[at(a)] = memory[at(b)] <= memory[at(c)]
        elif op == EQUAL:
            memory[at(a)] = memory[at(b)] == memory[at(c)]
        elif op == UNEQUAL:
            memory[at(a)] = memory[at(b)] != memory[at(c)]
        elif op == MOVE:
            memory[at(a)] = memory[at(b)]
        elif op == MIN:
            memory[at(a)] = min(memory[at(b)], memory[at(c)])
        elif op == MAX:
            memory[at(a)] = max(memory[at(b)], memory[at(c)])
        elif op == JUMP:
            pc = c - 1
        # Storing pc keeps these as branches, which the processor can predict.
        elif op == UNLESS:
            if memory[at(a)] == 0:
                state[PC] = pc = c - 1
        elif op == UNLESS_LESS:
            if not memory[at(a)] < memory[at(b)]:
                state[PC] = pc = c - 1
        elif op == UNLESS_AT_MOST:
            if not memory[at(a)] <= memory[at(b)]:
                state[PC] = pc = c - 1
        elif op == UNLESS_EQUAL:
            if memory[at(a)] != memory[at(b)]:
                state[PC] = pc = c - 1
        elif op == UNLESS_UNEQUAL:
            if memory[at(a)] == memory[at(b)]:
                state[PC] = pc = c - 1
        elif op == RIGHT and not links.shape[1]:
            # Linking the whole word is put off for as long as the neighbours are near.
            found, offset = _near(keys, kinds, i, p, i + d if d >= 0 else cursor)
            if found < 0:
                status = NEEDS_LINKS
                break
            cursor = found
            if symbols[at(cursor)] != a:
                pc = c - 1
            else:
                copy(values, offset, memory, b, kinds[at(a), ARITY], NUMBERS)
        elif op == LEFT or op == RIGHT:
            cursor = i + d if d >= 0 else cursor
            if 0 <= cursor < size:
                cursor = links[LEFTWARD if op == LEFT else RIGHTWARD, at(cursor)]
                found = symbols[at(cursor)] if 0 <= cursor < size else environment
                if found != a and found >= 0 and kinds[at(found), BRACKET] == CLOSES:
                    found, cursor = environment, size
            else:
                found = -1
            if found != a:
                pc = c - 1
            elif kinds[at(a), ARITY]:
                copy(values, links[OFFSETS, at(cursor)], memory, b, kinds[at(a), ARITY], NUMBERS)
        elif op == NEW_LEFT:
            if state[LINKED] != made:
                link_leftward(new_symbols, kinds, new_links, state[LINKED], made)
                state[LINKED] = made
            cursor = made if d >= 0 else cursor
            found = -1
            if cursor >= 0:
                cursor = new_links[LEFTWARD, cursor]
                found = new_symbols[cursor] if cursor >= 0 else environment
            if found != a:
                pc = c - 1
            elif kinds[at(a), ARITY]:
                offset = new_links[OFFSETS, at(cursor)]
                copy(new_values, offset, memory, b, kinds[at(a), ARITY], NUMBERS)
        elif op == FOLLOWED:
            if i + d >= size or symbols[i + d] != a:
                pc = c - 1
            else:
                copy(values, p + pool[at(b)], memory, pool[at(b + 1)], kinds[at(a), ARITY], NUMBERS)
        elif op == INTO_BRANCH:
            start = i + d if d >= 0 else cursor
            cursor = _next_seen(symbols, kinds, start)
            fuel -= cursor - start
            if cursor >= size or symbols[cursor] != a:
                pc = c - 1
        elif op == TO_TIP:
            start = i + d if d >= 0 else cursor
            cursor = _tip(symbols, kinds, links, start)
            fuel -= cursor - start
        elif op == DIVIDE or op == POWER or op == REMAINDER or op == ATAN2 or op == MATH:
            x = memory[at(b)]
            value = _math(c, x) if op == MATH else _risky(op, x, memory[at(c)])
            if value != value:
                status = NO_NUMBER
                break
            memory[at(a)] = value
        elif op == LOOKUP:
            memory[a] = _interpolate(curves, c, d, memory[b])
        elif op == INDEX:
            if not -1 < memory[at(c)] < d:
                status = BAD_INDEX
                break
            memory[at(a)] = memory[at(b)] * d + int(memory[at(c)])
        elif op == LOAD:
            memory[at(a)] = memory[at(c + int(memory[at(b)]))]
        elif op == STORE:
            memory[at(c + int(memory[at(b)]))] = memory[at(a)]
        elif op == RANDOM:
            memory[a] = _drawn(state, STREAM + b)
        elif op == CHOOSE:
            draw, chosen = memory[at(c + b - 1)] * _drawn(state, CHOICE_STREAM), 0
            while draw >= memory[at(c + chosen)] and chosen < b - 1:
                chosen += 1
            pc = pool[at(a + chosen)] - 1
        elif op == BETA:
            memory[a] = beta.quantile(memory[b], memory[b + 1], memory[b + 2])
            if memory[a] == memory[a]:
                pc = c - 1
        elif op == RESEED:
            state[STREAM] = (int(max(-1e18, min(1e18, memory[b]))) & 0xFFFFFFFF) << 16 | 0x330E
        elif op == LOOP or op == DESCEND:
            if fuel < 0 or (op == DESCEND and top + c + 2 > len(stack)):
                status = PAUSED if fuel < 0 else NEEDS_STACK
                break
            state[TURNS] += 1
            if op == LOOP:
                fuel, pc = fuel - 1 - (pc - c) // 8, c - 1
            else:
                for k in range(c):
                    stack[at(top + k)] = memory[at(b + k)]
                stack[at(top + c)], stack[at(top + c + 1)] = pc, origin
                origin = d if d >= 0 and tracing == TRACE_RULES else origin
                fuel, top, depth, pc = fuel - 1 - c // 8, top + c + 2, depth + 1, a - 1
        elif op == RETURN:
            pc, origin = int(stack[at(top - 2)]), int(stack[at(top - 1)])
            first, count = code[at(pc), B], code[at(pc), C]
            top, depth = top - count - 2, depth - 1
            for k in range(count):
                memory[at(first + k)] = stack[at(top + k)]
        elif op == TOO_DEEP:
            if depth > a and b:
                status = BOTTOMLESS
                break
            if depth > a:
                pc = c - 1
        elif op == DEEPEN:
            depth = 1
        elif op == CUT:
            i, p = branch_end(symbols, kinds, i, p)
        elif op == SCAN:
            table, state[ENDING] = a, c
            kinds, entry = tables[table], entries[table, ENTRY]
            unchanged = entries[table, UNCHANGED]
        elif op == SUM:
            memory[a] = sums[b, size if c else i]
            if not abs(memory[a]) < np.inf:
                status = NO_NUMBER
                break
        elif op == PROBE:
            if i <= state[WATCHED] < i + a:
                status = PROBED
                break
        else:
            status = NEEDS_PYTHON if op == PYTHON else FINISHED
            break
        pc += 1
    state[PC], state[MODULE], state[OFFSET], state[CURSOR] = pc, i, p, cursor
    state[MADE], state[MADE_VALUES] = made, made_values
    state[TOP], state[DEPTH], state[ORIGIN], state[TABLE] = top, depth, origin, table
    return status
