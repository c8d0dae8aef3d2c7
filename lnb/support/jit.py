"""Compilation to machine code."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


@cache
def _announce() -> None:
    """Say why nothing seems to happen, once, when the cache on disk is cold."""
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr  # Red looks like a fault.
    print("lnb is compiling its engine. This happens once.", file=stream, flush=True)


def _if_known(options: dict[str, bool]) -> dict[str, bool]:
    """Private options only save time, so any that numba has dropped is left out."""
    from numba.core.cpu import CPUTargetOptions

    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _compile(function: F, **private: bool) -> F:
    public: dict[str, Any] = {"error_model": "numpy", "nogil": True}
    if numba.config.DISABLE_JIT:
        return function
    try:
        from lnb.support.code_cache import keep_on_disk

        known = _if_known(private | {"no_cfunc_wrapper": True})
        dispatcher = numba.njit(**public, **known)(function)
        keep_on_disk(dispatcher, _announce)
    except Exception:  # numba's insides have moved, so use only what it documents.
        try:
            dispatcher = numba.njit(cache=True, **public)(function)
        except RuntimeError:  # There is nowhere to write.
            dispatcher = numba.njit(**public)(function)
    return cast(F, dispatcher)


def compiled(function: F) -> F:
    """Compile on first call and keep the result on disk.

    Compiled code checks no bounds and ignores Interrupt: callers validate indices and hand over
    bounded pieces of work.
    """
    return _compile(function)


def compiled_lean(function: F) -> F:
    """As `compiled`, for code that makes no arrays: not counting references is much faster."""
    return _compile(function, _nrt=False)


def inlined(function: F) -> F:
    """As `compiled_lean`, for a helper of a hot loop: passing it arrays would cost more than it."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)
