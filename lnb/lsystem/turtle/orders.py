"""What each module tells the turtle to do, and what the turtle remembers."""

from itertools import count

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.word import Alphabet
from lnb.lsystem.turtle.view import View

# The commands are plain numbers, for compiled code. Their order has no meaning.
_numbers = count()
NOTHING = next(_numbers)
SEGMENT = next(_numbers)  # a step with a line
MOVE = next(_numbers)  # a step without one
TURN = next(_numbers)
PITCH = next(_numbers)
ROLL = next(_numbers)
ABOUT_TURN = next(_numbers)
LEVEL = next(_numbers)  # Roll until the turtle's left is level.
AIM = next(_numbers)  # Head in a given direction.
GO_TO = next(_numbers)
PUSH = next(_numbers)
POP = next(_numbers)
WIDTH = next(_numbers)
COLOR = next(_numbers)
SCALE = next(_numbers)
ELASTICITY = next(_numbers)  # of a numbered tropism
OLD_ELASTICITY = next(_numbers)  # of cpfg's older tropism
QUERY = next(_numbers)
ORGAN = next(_numbers)
OPEN_POLYGON = next(_numbers)
VERTEX = next(_numbers)
CLOSE_POLYGON = next(_numbers)
CHAIN = next(_numbers)  # a control point of a generalized cylinder
CONTOUR = next(_numbers)  # its cross-section
TANGENT = next(_numbers)  # the curve of its axis
PROFILE = next(_numbers)  # the slope of its sides
TWIST = next(_numbers)
ENTER = next(_numbers)  # a sub-L-system
LEAVE = next(_numbers)
CUT = next(_numbers)  # Hide the rest of the branch.
SHED = next(_numbers)  # Record the pose of a part that is to be cut off.
FALLEN = next(_numbers)  # Take up that pose again.
COMMAND_COUNT = next(_numbers)  # Add a new command above this line.

# In cpfg, a segment tapers to a width that is set after it, if only these come between.
KEEP_TAPERING = {NOTHING, TURN, PITCH, ROLL, ABOUT_TURN, WIDTH, COLOR, QUERY, ENTER}
# The answer to a query cannot depend on these, so `queries` leaves them out of its walk.
LEAVE_POSE_ALONE = (
    NOTHING,
    WIDTH,
    COLOR,
    OPEN_POLYGON,
    VERTEX,
    CLOSE_POLYGON,
    CHAIN,
    CONTOUR,
    TANGENT,
    PROFILE,
    CUT,
    SHED,
)

# The turtle's state is one row of numbers, and these say where each part of it starts.
# Here the order matters, because a mark is a copy of the row's start.
P = 0  # position
H = 3  # heading
L = 6  # left
U = 9  # up
RGB = 12
WIDE = 15
SIZE = 16  # the scale
SECTION = 17  # the number of the contour
INDEX = 18  # of the colour. In book notation, a mark ends before this.
TANGENTS = 19  # two numbers, from @Gt
SLOPES = 21  # four numbers, from @Gr
STRETCHED = 25  # a flag, from @Gr
LINK = 26  # the mark that the next segment continues. In cpfg, a mark ends before this.
CHAINED = 27  # the mark that the next control point continues
LAST_H = 28  # the heading after the last step
LAST_U = 31
ELASTIC = 34  # one for each tropism, so it must come last
# A segment's mark has these in place of a scale and a contour.
LENGTH = SIZE
END_WIDE = SECTION
# The parts of three numbers, for NumPy.
POSITION = slice(P, P + 3)
HEADING = slice(H, H + 3)
LEFT = slice(L, L + 3)
UP = slice(U, U + 3)
TINT = slice(RGB, RGB + 3)

# Each module's command, with a number that tells its variants apart.
# fmt: off
COMMANDS = {
    "F": (SEGMENT, 1), "G": (SEGMENT, 0),  # 1 leaves a corner in a polygon.
    "f": (MOVE, 1), "g": (MOVE, 0),
    ".": (VERTEX, 0),
    "+": (TURN, 1), "-": (TURN, -1),
    "&": (PITCH, 1), "^": (PITCH, -1),
    "/": (ROLL, 1), "\\": (ROLL, -1),
    "|": (ABOUT_TURN, 0),
    "@v": (LEVEL, 0),
    "@R": (AIM, 0),
    "@M": (GO_TO, 0),
    "[": (PUSH, 0), "]": (POP, 0),
    "{": (OPEN_POLYGON, 0), "}": (CLOSE_POLYGON, 0),
    "#": (WIDTH, 1), "!": (WIDTH, -1),
    ";": (COLOR, 1), ",": (COLOR, -1),
    "@D": (SCALE, 0), "@Di": (SCALE, 1), "@Dd": (SCALE, -1),  # set, multiply or divide
    "@#": (CONTOUR, 0),
    "@Ts": (ELASTICITY, 0), "@Ti": (ELASTICITY, 1), "@Td": (ELASTICITY, -1),
    "_": (OLD_ELASTICITY, 0),
    "?P": (QUERY, P), "?H": (QUERY, H), "?L": (QUERY, L), "?U": (QUERY, U),
}
BOOK_COMMANDS = {"'": (COLOR, 1), "$": (LEVEL, 1)}
CPFG_COMMANDS = {
    "@Gs": (CHAIN, 1), "@Gc": (CHAIN, 0), "@Ge": (CHAIN, -1),  # start, continue or end
    "@R": (AIM, 1),
    "@Gt": (TANGENT, 0),
    "@Gr": (PROFILE, 0),
    "@Tf": (TWIST, 1), "@Tp": (TWIST, 0),
    "@T": (ELASTICITY, 1),
    "?": (ENTER, 0), "$": (LEAVE, 0),
}
# fmt: on
QUERIES = "?P", "?H", "?L", "?U"
USUAL_TANGENT = 1.2

# The columns of the table of commands.
COMMAND = 0
VARIANT = 1
ARITY = 2
ENDS_TAPER = 3
JUMP = 4  # three steps past a shape
ANGLE = 7  # of the last turn, which is kept with its cosine and sine
COSINE = 8
SINE = 9


def table(alphabet: Alphabet, view: View) -> Floats:
    """The table of commands, with a row for each kind of module."""
    by_name = COMMANDS | (CPFG_COMMANDS if view.cpfg else BOOK_COMMANDS)
    by_name |= dict.fromkeys(view.drawn, COMMANDS["F"])
    by_name |= dict.fromkeys(view.moving, COMMANDS["f"])
    by_name |= dict.fromkeys(view.shapes, (ORGAN, 0))
    by_kind = {("%", 0): (CUT, 0)} if view.hides_cuts else {}
    if view.cpfg:
        by_kind |= {("%", 1): (SHED, 0), ("%", 2): (FALLEN, 0), ("?", 0): (NOTHING, 0)}

    radians = np.radians(view.angle)
    turn = view.angle, np.cos(radians), np.sin(radians)
    rows = []
    for name, arity in alphabet.kinds:
        command, variant = by_kind.get((name, arity)) or by_name.get(name, (NOTHING, 0))
        ends_taper = command not in KEEP_TAPERING
        jump = view.jumps.get(name, (0, 0, 0))
        rows.append((command, variant, arity, ends_taper, *jump, *turn))
    return np.array(rows, float)


def first_state(view: View) -> Floats:
    state = np.zeros(ELASTIC + len(view.tropisms))
    state[HEADING] = state[LAST_H : LAST_H + 3] = 0, 1, 0
    state[LEFT] = -1, 0, 0
    state[UP] = state[LAST_U : LAST_U + 3] = 0, 0, -1
    state[WIDE] = view.width
    state[SIZE] = view.scale
    state[INDEX] = view.color
    state[TANGENTS : TANGENTS + 2] = USUAL_TANGENT
    state[LINK] = state[CHAINED] = -1
    state[ELASTIC:] = [tropism.elasticity for tropism in view.tropisms]
    return state
