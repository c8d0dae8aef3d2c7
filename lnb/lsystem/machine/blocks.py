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

BYTES = 32
SYMBOLS, NUMBERS = BYTES // 2, BYTES // 8  # in a block


@intrinsic  # type: ignore[untyped-decorator]
def move(_: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """For compiled code: copy one block from source[start] on to target[place] on."""

    def write(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def address(first: int) -> Any:
            array = context.make_array(signature.args[first])(context, builder, values[first])
            return builder.gep(array.data, [values[first + 1]])

        cgutils.raw_memcpy(builder, address(2), address(0), cgutils.intp_t(BYTES), 1)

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
