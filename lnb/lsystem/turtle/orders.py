"""What each module tells the turtle to do, and what the turtle remembers."""

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.word import Alphabet
from lnb.lsystem.turtle.view import View

# fmt: off
(
    # In cpfg, a segment tapers to a width that is set across any of these first orders.
    NOTHING, TURN, PITCH, ROLL, ABOUT_TURN, WIDTH, COLOR, QUERY, ENTER,
    SEGMENT, MOVE, VERTEX, ORGAN, CHAIN, LEVEL, AIM, GO_TO, PUSH, POP, OPEN_POLYGON, CLOSE_POLYGON,
    SCALE, ELASTICITY, OLD_ELASTICITY, TWIST, CONTOUR, TANGENT, PROFILE, LEAVE, CUT, SHED, FALLEN,
    COMMAND_COUNT,
) = range(33)

# Each command, with a number that tells its variants apart.
COMMANDS = {
    "F": (SEGMENT, 1), "G": (SEGMENT, 0), "f": (MOVE, 1), "g": (MOVE, 0), ".": (VERTEX, 0),
    "+": (TURN, 1), "-": (TURN, -1), "&": (PITCH, 1), "^": (PITCH, -1),
    "/": (ROLL, 1), "\\": (ROLL, -1), "|": (ABOUT_TURN, 0), "@v": (LEVEL, 0), "@R": (AIM, 0),
    "@M": (GO_TO, 0), "[": (PUSH, 0), "]": (POP, 0),
    "{": (OPEN_POLYGON, 0), "}": (CLOSE_POLYGON, 0),
    "#": (WIDTH, 1), "!": (WIDTH, -1), ";": (COLOR, 1), ",": (COLOR, -1),
    "@D": (SCALE, 0), "@Di": (SCALE, 1), "@Dd": (SCALE, -1), "@#": (CONTOUR, 0),
    "@Ts": (ELASTICITY, 0), "@Ti": (ELASTICITY, 1), "@Td": (ELASTICITY, -1),
    "_": (OLD_ELASTICITY, 0),
    "?P": (QUERY, 0), "?H": (QUERY, 3), "?L": (QUERY, 6), "?U": (QUERY, 9),
}
BOOK_COMMANDS = {"'": (COLOR, 1), "$": (LEVEL, 1)}
CPFG_COMMANDS = {
    "@Gs": (CHAIN, 1), "@Gc": (CHAIN, 0), "@Ge": (CHAIN, -1),
    "@R": (AIM, 1), "@Gt": (TANGENT, 0), "@Gr": (PROFILE, 0),
    "@Tf": (TWIST, 1), "@Tp": (TWIST, 0), "@T": (ELASTICITY, 1), "?": (ENTER, 0), "$": (LEAVE, 0),
}

# The turtle's state: position, heading, left, up, and then these. A mark is a copy of its start.
P, H, L, U = 0, 3, 6, 9
RGB, WIDE, SIZE, SECTION, INDEX = 12, 15, 16, 17, 18
TANGENTS, SLOPES, STRETCHED = 19, 21, 25  # what @Gt and @Gr set: two numbers, four, and a flag
LINK, CHAINED = 26, 27  # the marks that the next segment and the next control point continue
LAST_H, LAST_U, ELASTIC = 28, 31, 34  # the frame after the last step; then one for each tropism
# A segment's mark has these in place of a scale and a contour.
LENGTH, END_WIDE = SIZE, SECTION

# The columns of the table of commands. ANGLE is the last turn, which has that COSINE and SINE.
COMMAND, VARIANT, ARITY, JUMP, ANGLE, COSINE, SINE = 0, 1, 2, 3, 6, 7, 8
# fmt: on
QUERIES = "?P", "?H", "?L", "?U"
USUAL_TANGENT = 1.2


def table(alphabet: Alphabet, view: View) -> Floats:
    """A row for each kind of module. JUMP starts the three steps past a shape."""
    known = COMMANDS | (CPFG_COMMANDS if view.cpfg else BOOK_COMMANDS)
    known |= dict.fromkeys(view.drawn, COMMANDS["F"]) | dict.fromkeys(view.moving, COMMANDS["f"])
    known |= dict.fromkeys(view.shapes, (ORGAN, 0))
    by_kind = {("%", 0): (CUT, 0)} if view.hides_cuts else {}
    if view.cpfg:
        by_kind |= {("%", 1): (SHED, 0), ("%", 2): (FALLEN, 0), ("?", 0): (NOTHING, 0)}
    turn = view.angle, np.cos(np.radians(view.angle)), np.sin(np.radians(view.angle))
    rows = []
    for name, arity in alphabet.kinds:
        command = by_kind.get((name, arity)) or known.get(name, (NOTHING, 0))
        rows.append((*command, arity, *view.jumps.get(name, (0, 0, 0)), *turn))
    return np.array(rows, float)


def first_state(view: View) -> Floats:
    state = np.zeros(ELASTIC + len(view.tropisms))
    state[H:RGB] = 0, 1, 0, -1, 0, 0, 0, 0, -1
    state[LAST_H:ELASTIC] = 0, 1, 0, 0, 0, -1
    state[[WIDE, SIZE, INDEX, LINK, CHAINED]] = view.width, view.scale, view.color, -1, -1
    state[TANGENTS:SLOPES] = USUAL_TANGENT
    state[ELASTIC:] = [tropism.elasticity for tropism in view.tropisms]
    return state
