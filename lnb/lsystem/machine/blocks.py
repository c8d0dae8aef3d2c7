"""Copying a few items in one move of the processor.

A successor has a handful of symbols and numbers, and a loop over so few is slow to start and hard
to predict. It is quicker to copy a block of fixed size, and let the next copy overwrite the excess.
So every array that is read or written this way needs a block to spare at its end.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from lnb.geometry.mesh import Floats, Ints
from lnb.support.jit import inlined

# How many of each a block holds.
BYTES = 32
SYMBOLS = BYTES // 2
NUMBERS = BYTES // 8


@intrinsic  # type: ignore[untyped-decorator]
def move(_: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """For compiled code: copy one block from source[start] on to target[place] on."""

    def write(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def address(argument: int) -> Any:
            """The item in this argument's array, at the index that the next argument gives."""
            array_type = context.make_array(signature.args[argument])
            array = array_type(context, builder, values[argument])
            return builder.gep(array.data, [values[argument + 1]])

        destination = address(2)
        origin = address(0)
        cgutils.raw_memcpy(builder, destination, origin, cgutils.intp_t(BYTES), itemsize=1)

    return types.void(source, types.intp, target, types.intp), write


@inlined
def copy(
    source: Floats | Ints, start: int, target: Floats | Ints, place: int, count: int, block: int
) -> None:
    """Copy this many items or more, of which a block holds `block`."""
    move(source, start, target, place)
    done = block
    while done < count:
        move(source, start + done, target, place + done)
        done += block
