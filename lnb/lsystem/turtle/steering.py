"""The ways in which the turtle turns."""

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.orders import ELASTIC, LAST_H, LAST_U, LINK, H, L, P, U
from lnb.lsystem.turtle.view import AFTER_THE_STEP, TORQUE, TURNING, UNTWISTING, Tropism, View
from lnb.support.jit import compiled_lean, inlined

# The columns of the table of tropisms, as in view.Tropism.
X, Y, Z, FIRST_ELASTICITY, INCREMENT, SOUGHT_ANGLE, INTENSITY, MANNER = range(8)


def tropism_table(view: View) -> Floats:
    tropisms = np.array(view.tropisms, float).reshape(-1, len(Tropism._fields))
    directions = tropisms[:, :3]
    directions /= np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-300)
    return tropisms


@inlined
def rotate(state: Floats, first: int, second: int, cosine: float, sine: float) -> None:
    """Turn one of the turtle's axes towards another."""
    for k in range(3):
        a = state[first + k]
        b = state[second + k]
        state[first + k] = cosine * a + sine * b
        state[second + k] = cosine * b - sine * a


@inlined
def _along(state: Floats, axis: int, x: float, y: float, z: float) -> float:
    """The dot product of one of the turtle's axes and a direction."""
    return float(state[axis] * x + state[axis + 1] * y + state[axis + 2] * z)


@compiled_lean
def _revolve(state: Floats, x: float, y: float, z: float, angle: float) -> None:
    """Turn the whole frame about an axis of length 1, by Rodrigues' formula."""
    cosine = np.cos(angle)
    sine = np.sin(angle)
    for axis in range(H, U + 1, 3):
        vx, vy, vz = state[axis], state[axis + 1], state[axis + 2]
        along = (1 - cosine) * (x * vx + y * vy + z * vz)
        state[axis] = cosine * vx + sine * (y * vz - z * vy) + along * x
        state[axis + 1] = cosine * vy + sine * (z * vx - x * vz) + along * y
        state[axis + 2] = cosine * vz + sine * (x * vy - y * vx) + along * z


@inlined
def _hinge(
    state: Floats, x: float, y: float, z: float, spare: int
) -> tuple[float, float, float, float]:
    """The axis that turns the heading towards a direction, and the length of H × that direction.

    Where the two are in line, the turtle's `spare` axis serves.
    """
    hx, hy, hz = state[H], state[H + 1], state[H + 2]
    ax = hy * z - hz * y
    ay = hz * x - hx * z
    az = hx * y - hy * x
    sine = np.sqrt(ax * ax + ay * ay + az * az)
    if sine > 1e-12:
        return ax / sine, ay / sine, az / sine, sine
    return state[spare], state[spare + 1], state[spare + 2], 0.0


@compiled_lean
def _roll_towards(state: Floats, x: float, y: float, z: float) -> None:
    up = _along(state, U, x, y, z)
    left = _along(state, L, x, y, z)
    length = np.hypot(up, left)
    if length > 1e-9:
        rotate(state, U, L, up / length, left / length)


@inlined
def remember_frame(state: Floats) -> None:
    for k in range(3):
        state[LAST_H + k] = state[H + k]
        state[LAST_U + k] = state[U + k]


@compiled_lean
def untwist(state: Floats) -> None:
    """Roll to where the remembered frame would be, had it turned the shortest way to here."""
    hx, hy, hz = state[H], state[H + 1], state[H + 2]
    cosine = _along(state, LAST_H, hx, hy, hz)
    share = _along(state, LAST_U, hx, hy, hz) / max(1 + cosine, 1e-9)
    x = state[LAST_U] - share * state[LAST_H]
    y = state[LAST_U + 1] - share * state[LAST_H + 1]
    z = state[LAST_U + 2] - share * state[LAST_H + 2]
    _roll_towards(state, x, y, z)


@compiled_lean
def bend_before_step(state: Floats, tropisms: Floats) -> None:
    """The turns of all the tropisms add up to one. The torques follow."""
    turn_x = turn_y = turn_z = 0.0
    untwisting = False
    for t in range(len(tropisms)):
        share = state[ELASTIC + t] * tropisms[t, INTENSITY]
        manner = tropisms[t, MANNER]
        if share != 0 and (manner == TURNING or manner == UNTWISTING):  # noqa: SIM109
            x, y, z = tropisms[t, X], tropisms[t, Y], tropisms[t, Z]
            ax, ay, az, sine = _hinge(state, x, y, z, L)
            sought = tropisms[t, SOUGHT_ANGLE]
            if sought:
                present = np.arctan2(sine, _along(state, H, x, y, z))
                sine = np.sin(present - np.radians(sought))
            angle = share * sine
            turn_x += angle * ax
            turn_y += angle * ay
            turn_z += angle * az
            untwisting = manner == UNTWISTING

    angle = np.sqrt(turn_x * turn_x + turn_y * turn_y + turn_z * turn_z)
    if angle > 1e-12:
        _revolve(state, turn_x / angle, turn_y / angle, turn_z / angle, angle)
        if untwisting:
            untwist(state)

    for t in range(len(tropisms)):
        if tropisms[t, MANNER] == TORQUE and state[ELASTIC + t] != 0:
            side = _along(state, L, tropisms[t, X], tropisms[t, Y], tropisms[t, Z])
            angle = -state[ELASTIC + t] * tropisms[t, INTENSITY] * side
            rotate(state, U, L, np.cos(angle), np.sin(angle))
            remember_frame(state)


@compiled_lean
def bend_after_step(state: Floats, tropisms: Floats) -> None:
    """cpfg's older tropism, which is the last in the table: a pitch, and then a turn."""
    t = len(tropisms) - 1
    share = state[ELASTIC + t]
    if tropisms[t, MANNER] == AFTER_THE_STEP and share != 0:
        x, y, z = tropisms[t, X], tropisms[t, Y], tropisms[t, Z]
        pitch = max(-1.0, min(1.0, share * _along(state, U, x, y, z)))
        turn = max(-1.0, min(1.0, share * _along(state, L, x, y, z)))
        rotate(state, H, U, np.sqrt(1 - pitch * pitch), pitch)
        rotate(state, H, L, np.sqrt(1 - turn * turn), turn)


@compiled_lean
def place(state: Floats, command: int, variant: float, given: Floats) -> None:
    """The orders that set the turtle's direction or its position outright."""
    if command == o.ABOUT_TURN:
        for k in range(H, U):
            state[k] = -state[k]
        state[H + 2] += 0.0  # cpfg prints this one as 0 where the others are -0.
    elif command == o.LEVEL:
        _roll_towards(state, 0.0, -1.0 if variant == 0 else 1.0, 0.0)
    elif command == o.AIM:
        if len(given) >= 3 and (given[0] or given[1] or given[2]):
            x, y, z = given[0], given[1], given[2]
            ax, ay, az, sine = _hinge(state, x, y, z, U)
            cosine = _along(state, H, x, y, z)
            _revolve(state, ax, ay, az, np.arctan2(sine, cosine))
            if variant and sine:
                untwist(state)
        if len(given) >= 6:
            _roll_towards(state, given[3], given[4], given[5])
    elif command == o.GO_TO:
        for k in range(min(len(given), 3)):
            state[P + k] = given[k]
        state[LINK] = -1


@compiled_lean
def set_elasticity(
    state: Floats, tropisms: Floats, command: int, variant: float, given: Floats
) -> None:
    first = given[0] if len(given) else 1.0
    if command == o.OLD_ELASTICITY:
        t = len(tropisms) - 1
        if t >= 0 and tropisms[t, MANNER] == AFTER_THE_STEP:
            raised = state[ELASTIC + t] + tropisms[t, INCREMENT]
            state[ELASTIC + t] = first if len(given) else raised
    elif 1 <= first <= len(tropisms) and tropisms[int(first) - 1, MANNER] != AFTER_THE_STEP:
        t = int(first) - 1
        amount = given[1] if len(given) > 1 else tropisms[t, INCREMENT]
        if variant:
            state[ELASTIC + t] += variant * amount
        else:
            state[ELASTIC + t] = amount
