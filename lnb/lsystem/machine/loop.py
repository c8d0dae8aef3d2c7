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

# Arithmetic. Each sets memory[a] from x = memory[b] and y = memory[c].
ADD = 0  # x + y
SUBTRACT = 1  # x - y
MULTIPLY = 2  # x * y
LESS = 3  # x < y
AT_MOST = 4  # x <= y
EQUAL = 5  # x == y
UNEQUAL = 6  # x != y
MOVE = 7  # x
MIN = 8  # the smaller
MAX = 9  # the larger
DIVIDE = 10  # x / y
POWER = 11  # x ^ y
REMAINDER = 12  # x % y, with the sign of x
ATAN2 = 13  # the angle whose tangent is x / y, in degrees
MATH = 14  # function number c of x

# Chance.
RANDOM = 15  # memory[a] = a draw from stream b, from 0 up to 1
BETA = 16  # memory[a] = the quantile of the three values at b, and go to c; or run on
CHOOSE = 17  # go to one of the b places in the pool at a, by the running weights stored at c
RESEED = 18  # restart stream 0 from memory[b]

# Curves, arrays and a user's functions.
LOOKUP = 19  # memory[a] = the curve of d points at c in `curves`, at memory[b]
INDEX = 20  # memory[a] = memory[b] * d + memory[c], which must lie below d
LOAD = 21  # memory[a] = memory[c + memory[b]]
STORE = 22  # memory[c + memory[b]] = memory[a]
PYTHON = 23  # stop, for the caller to set memory[a] by function b of d values stored at c

# Jumps. Each goes to c.
JUMP = 24  # always
LOOP = 25  # always, and counts a turn
UNLESS = 26  # if memory[a] is 0
UNLESS_LESS = 27  # unless memory[a] < memory[b]
UNLESS_AT_MOST = 28  # unless memory[a] <= memory[b]
UNLESS_EQUAL = 29  # unless memory[a] == memory[b]
UNLESS_UNEQUAL = 30  # unless memory[a] != memory[b]

# Matching. Each binds the parameters of kind a to the registers from b, or else goes to c.
# A d of 0 or more first puts the cursor that many modules after the present one.
FOLLOWED = 31  # the module d places on; the pool at b has its parameters' offset, and the register
LEFT = 32  # the neighbour towards the root
NEW_LEFT = 33  # the same, in the new word
RIGHT = 34  # the neighbour towards the tip
INTO_BRANCH = 35  # the [ that opens a side branch
TO_TIP = 36  # only moves the cursor, to the last module of its branch

# Rewriting.
SWITCH = 37  # go where the table at a in the pool says, by the two neighbours among b kinds
EMIT = 38  # append b kinds and c registers by rule d; the pool says which, from a on
DESCEND = 39  # run the routine at a, saving c registers from b, for rule d
TOO_DEEP = 40  # go to c if deeper than a; b says that this is a mistake
RETURN = 41  # go back to the last DESCEND, and restore its registers
DEEPEN = 42  # note that the present module is itself being decomposed
CUT = 43  # drop the rest of the branch
SCAN = 44  # start on the word with table a, and go to c at its end
NEXT = 45  # pass a modules with b parameters, and find the next with work to do
SUM = 46  # memory[a] = sum number b over what the module bears or, if c, over the word
PROBE = 47  # stop if the watched module is among the next a
HALT = 48  # end the pass

# The columns of an instruction.
OP = 0  # which instruction it is
A = 1  # often the register for the result
B = 2  # often the first operand
C = 3  # often the second operand, or where to jump
D = 4  # what a few instructions need besides

# The functions of MATH.
SIN = 0  # of degrees
COS = 1  # of degrees
TAN = 2  # of degrees
ASIN = 3  # in degrees
ACOS = 4  # in degrees
ATAN = 5  # in degrees
EXP = 6  # e ^ x
LOG = 7  # to base e
SQRT = 8  # the square root
ABS = 9  # x without its sign
FLOOR = 10  # rounded down
CEIL = 11  # rounded up
TRUNC = 12  # rounded towards 0
SIGN = 13  # -1, 0 or 1
WEIGHT = 14  # x, or NaN if it is negative

# Why the loop stopped.
FINISHED = 0  # It reached HALT.
PAUSED = 1  # Its fuel ran out, which lets Interrupt through.
NEEDS_ROOM = 2  # A successor does not fit in the new word.
NEEDS_NUMBERS = 3  # The parameters of unchanged modules do not fit.
NEEDS_STACK = 4  # The stack is full.
NEEDS_PYTHON = 5  # A Python function must be called.
NEEDS_LINKS = 6  # A neighbour is too far away to find without links.
NO_NUMBER = 7  # A result is NaN, or a parameter or a sum is not finite.
BAD_INDEX = 8  # An index lies outside its array.
BOTTOMLESS = 9  # A rule keeps applying to its own result.
PROBED = 10  # A PROBE met the watched module.

# The slots of `state`.
PC = 0  # the instruction to run next
MODULE = 1  # the position of the module in hand
OFFSET = 2  # where its parameters start
MADE = 3  # how many modules the new word has
MADE_VALUES = 4  # how many parameters it has
TOP = 5  # how much of the stack is in use
DEPTH = 6  # how many decompositions are under way
ORIGIN = 7  # the tag for new modules, when tracing
TABLE = 8  # the table in force
ENDING = 9  # where to go at the end of the word
LINKED = 10  # how much of the new word has links
TURNS = 11  # how many loops and descents have run
STREAM = 12  # the random generator of ran()
CHOICE_STREAM = 13  # the one that chooses among rules
WANTED = 14  # how many parameters need room, after NEEDS_NUMBERS
CURSOR = 15  # the position that matching has reached
WATCHED = 16  # the position at which PROBE stops
SLOTS = 17  # how many slots there are

# The rows of `entries`, which has a column for each kind.
ENTRY = 0  # where its code starts
UNCHANGED = 1  # its arity if no rule changes it, and otherwise one of the next two
NEEDS_CODE = -1  # Its code must run.
REPLACED = -2  # It always becomes the same modules, which `kinds` gives.

# The columns of `kinds`, which has a row for each kind.
ARITY = 0  # how many parameters it has
BRACKET = 1  # OPENS, CLOSES or 0
IGNORED = 2  # whether context passes over it
CUT_LEVEL = 3  # 1 if it opens what a cut drops whole, and -1 if it closes that
QUICK_COUNT = 4  # how many modules it becomes, if it is REPLACED
QUICK = 5  # where those start in `successors`

# The values of BRACKET.
OPENS = 1  # [
CLOSES = 2  # ]

# The rows of `links`, which has a column for each module.
LEFTWARD = 0  # its neighbour towards the root
ENCLOSING = 1  # at a bracket, the bracket that linking pairs it with
OFFSETS = 2  # where its parameters start
RIGHTWARD = 3  # its neighbour towards the tip
LINK_ROWS = 4  # how many rows there are

# The values of `tracing`, which says what each new module is tagged with.
NO_TRACE = 0  # nothing
TRACE_RULES = 1  # the rule that last wrote it
TRACE_MODULES = 2  # the position of the module that it came from
TRACE_OFFSETS = 3  # where that module's parameters start, or -1 if it is of another kind

NEAR = 12  # How many modules ahead a neighbour is sought without links.
FUEL = 2_000_000  # About how many modules are rewritten between two pauses.
SEED_ENDING = 0x330E  # C's srand48 puts these 16 bits after a seed.

at = np.uint64  # An unsigned index spares numba its test for a negative one.


@compiled_lean
def link_leftward(symbols: Ints, kinds: Ints, links: Ints, start: int, stop: int) -> None:
    """For the positions after `start` up to `stop`, find the neighbour towards the root.

    ENCLOSING is filled in only at each [ and at `stop`: the [ that is open there.
    """
    left = links[LEFTWARD, start]
    enclosing = links[ENCLOSING, start]
    offset = links[OFFSETS, start]
    for i in range(start, stop):
        row = kinds[symbols[at(i)]]
        if not row[BRACKET]:
            left = left if row[IGNORED] else i
        elif row[BRACKET] == OPENS:
            links[ENCLOSING, at(i)] = enclosing
            enclosing = i
        elif enclosing >= 0:
            left = links[LEFTWARD, at(enclosing)]
            enclosing = links[ENCLOSING, at(enclosing)]
        offset += row[ARITY]
        links[LEFTWARD, at(i + 1)] = left
        links[OFFSETS, at(i + 1)] = offset
    links[ENCLOSING, stop] = enclosing


@compiled_lean
def link_rightward(symbols: Ints, kinds: Ints, links: Ints) -> int:
    """Find the neighbour towards the tip, past side branches. It may be the closing bracket.

    At each [, ENCLOSING becomes the ] that closes it. Gives the first module of the main axis.
    """
    right = len(symbols)
    enclosing = -1
    for i in range(len(symbols) - 1, -1, -1):
        row = kinds[symbols[at(i)]]
        links[RIGHTWARD, at(i)] = right
        if not row[BRACKET]:
            right = right if row[IGNORED] else i
            continue
        if row[BRACKET] == CLOSES:
            links[ENCLOSING, at(i)] = enclosing
            beyond = i
            enclosing = i
        elif enclosing >= 0:
            links[ENCLOSING, at(i)] = enclosing
            beyond = links[RIGHTWARD, at(enclosing)]
            enclosing = links[ENCLOSING, at(enclosing)]
        else:  # A branch that is never closed runs to the end of the word.
            links[ENCLOSING, at(i)] = len(symbols) - 1
            beyond = len(symbols)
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
    return x if x >= 0 else np.nan  # WEIGHT


@compiled_lean
def _interpolate(curves: Floats, start: int, count: int, x: float) -> float:
    """The curve's x values lie from `start` on, and each y lies `count` places after its x."""
    low = start
    high = start + count - 1
    if not curves[low] < x < curves[high]:
        nearest = high if x > curves[low] else low
        return float(curves[count + nearest])

    while high - low > 1:
        middle = (low + high) // 2
        if curves[middle] <= x:
            low = middle
        else:
            high = middle
    share = (x - curves[low]) / (curves[high] - curves[low])
    rise = curves[high + count] - curves[low + count]
    return float(curves[low + count] + share * rise)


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
        offset += kinds[symbols[module], ARITY]
        module += 1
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
    `single` rounds each new parameter to single precision, as cpfg does.
    """
    pc = state[PC]
    i = state[MODULE]
    p = state[OFFSET]
    made = state[MADE]
    made_values = state[MADE_VALUES]
    top = state[TOP]
    depth = state[DEPTH]
    origin = state[ORIGIN]
    table = state[TABLE]
    cursor = state[CURSOR]

    kinds = tables[table]
    entry = entries[table, ENTRY]
    unchanged = entries[table, UNCHANGED]
    size = len(symbols)
    room = len(new_symbols) - SYMBOLS
    value_room = len(new_values) - NUMBERS
    fuel = FUEL
    wanted = 0
    status = FINISHED

    while True:
        op = code[at(pc), OP]
        a = code[at(pc), A]
        b = code[at(pc), B]
        c = code[at(pc), C]

        if op == EMIT:
            if made + b > room or made_values + c > value_room:
                status = NEEDS_ROOM
                break
            copy(successors, pool[at(a)], new_symbols, made, b, SYMBOLS)
            k = 0
            while k < c:
                register = pool[at(a + 1 + k)]
                value = memory[at(register)]
                if single:
                    value = np.float64(np.float32(value))
                if not abs(value) < np.inf:
                    break
                new_values[at(made_values + k)] = value
                k += 1
            if k < c:
                status = NO_NUMBER
                break
            if tracing != NO_TRACE:
                rule = code[at(pc), D] if tracing == TRACE_RULES else -1
                for k in range(made, made + b):
                    new_tags[at(k)] = rule if rule >= 0 else origin
                    if tracing == TRACE_OFFSETS and new_symbols[at(k)] != symbols[at(i)]:
                        new_tags[at(k)] = -1
            made += b
            made_values += c
            pc += 1
            if code[at(pc), OP] != NEXT:
                continue
            # NEXT usually follows, and running on into it saves a turn of the loop.
            op = NEXT
            a = code[at(pc), A]
            b = code[at(pc), B]

        if op == NEXT:
            if fuel < 0:
                status = PAUSED
                break
            i += a
            p += b
            depth = 0
            start = i
            while i < size and tracing != TRACE_RULES and made < room:
                # Copy a run of modules that stay as they are, and then all their parameters.
                stop = min(size, i + room - made)
                shift = made - i
                passed = p
                while i < stop and unchanged[keys[at(i)]] >= 0:
                    new_symbols[at(i + shift)] = symbols[at(i)]
                    if tracing != NO_TRACE:
                        new_tags[at(i + shift)] = i if tracing == TRACE_MODULES else p
                    p += unchanged[keys[at(i)]]
                    i += 1
                if p > passed:
                    if made_values + p - passed > value_room:
                        wanted = made_values + p - passed
                        i = made - shift
                        p = passed
                        break
                    copy(values, passed, new_values, made_values, p - passed, NUMBERS)
                    made_values += p - passed
                made = i + shift
                if i == stop or unchanged[keys[at(i)]] != REPLACED:
                    break

                # Replace a run of modules whose successors need no code.
                while i < size and made < room and unchanged[keys[at(i)]] == REPLACED:
                    row = kinds[keys[at(i)]]
                    move(successors, row[QUICK], new_symbols, made)
                    made += row[QUICK_COUNT]
                    i += 1
            if wanted:
                # This instruction will run again, so its first move is undone.
                i -= a
                p -= b
                state[WANTED] = wanted
                status = NEEDS_NUMBERS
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

        # From here on, a jump stops one short, since the end of the loop adds 1 to pc.
        d = code[at(pc), D]
        if op == SWITCH:
            left = links[LEFTWARD, at(i)]
            right = links[RIGHTWARD, at(i)]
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
            start = i + d if d >= 0 else cursor
            found, offset = _near(keys, kinds, i, p, start)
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
                direction = LEFTWARD if op == LEFT else RIGHTWARD
                cursor = links[direction, at(cursor)]
                found = symbols[at(cursor)] if 0 <= cursor < size else environment
                if found != a and found >= 0 and kinds[at(found), BRACKET] == CLOSES:
                    found = environment
                    cursor = size
            else:
                found = -1
            if found != a:
                pc = c - 1
            elif kinds[at(a), ARITY]:
                offset = links[OFFSETS, at(cursor)]
                copy(values, offset, memory, b, kinds[at(a), ARITY], NUMBERS)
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
                offset = p + pool[at(b)]
                register = pool[at(b + 1)]
                copy(values, offset, memory, register, kinds[at(a), ARITY], NUMBERS)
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
            if value != value:  # Only NaN differs from itself.
                status = NO_NUMBER
                break
            memory[at(a)] = value
        elif op == LOOKUP:
            memory[a] = _interpolate(curves, c, d, memory[b])
        elif op == INDEX:
            index = memory[at(c)]
            if not -1 < index < d:
                status = BAD_INDEX
                break
            memory[at(a)] = memory[at(b)] * d + int(index)
        elif op == LOAD:
            cell = c + int(memory[at(b)])
            memory[at(a)] = memory[at(cell)]
        elif op == STORE:
            cell = c + int(memory[at(b)])
            memory[at(cell)] = memory[at(a)]
        elif op == RANDOM:
            memory[a] = _drawn(state, STREAM + b)
        elif op == CHOOSE:
            total = memory[at(c + b - 1)]
            draw = total * _drawn(state, CHOICE_STREAM)
            chosen = 0
            while draw >= memory[at(c + chosen)] and chosen < b - 1:
                chosen += 1
            pc = pool[at(a + chosen)] - 1
        elif op == BETA:
            share = memory[b + 2]
            memory[a] = beta.quantile(memory[b], memory[b + 1], share)
            if memory[a] == memory[a]:  # It is not NaN.
                pc = c - 1
        elif op == RESEED:
            seed = int(max(-1e18, min(1e18, memory[b])))
            state[STREAM] = (seed & 0xFFFFFFFF) << 16 | SEED_ENDING
        elif op == LOOP or op == DESCEND:
            if fuel < 0 or (op == DESCEND and top + c + 2 > len(stack)):
                status = PAUSED if fuel < 0 else NEEDS_STACK
                break
            state[TURNS] += 1
            if op == LOOP:
                fuel -= 1 + (pc - c) // 8
                pc = c - 1
            else:
                for k in range(c):
                    stack[at(top + k)] = memory[at(b + k)]
                stack[at(top + c)] = pc
                stack[at(top + c + 1)] = origin
                origin = d if d >= 0 and tracing == TRACE_RULES else origin
                fuel -= 1 + c // 8
                top += c + 2
                depth += 1
                pc = a - 1
        elif op == RETURN:
            pc = int(stack[at(top - 2)])
            origin = int(stack[at(top - 1)])
            # The DESCEND at pc says which registers were saved.
            first = code[at(pc), B]
            count = code[at(pc), C]
            top -= count + 2
            depth -= 1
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
            table = a
            state[ENDING] = c
            kinds = tables[table]
            entry = entries[table, ENTRY]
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

    state[PC] = pc
    state[MODULE] = i
    state[OFFSET] = p
    state[MADE] = made
    state[MADE_VALUES] = made_values
    state[TOP] = top
    state[DEPTH] = depth
    state[ORIGIN] = origin
    state[TABLE] = table
    state[CURSOR] = cursor
    return status
