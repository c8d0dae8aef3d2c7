"""numba's cache on disk, made fit for shared installs, other machines and many processes.

It builds on parts of numba that are not public. If they move, jit.py uses numba's own cache.
"""

import re
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

ANY_CPU = "generic", ""  # numba's name for it, and its features
LONGEST_WAIT = 120  # Seconds, for another process that is compiling the same function.
_IMPORT = re.compile(r"(?m)^(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))")


@cache
def _source(root: Path, module: str) -> tuple[bytes, list[str]]:
    """The text of a module under `root`, and what it imports. Any other module has neither."""
    try:
        text = root.joinpath(*module.split(".")).with_suffix(".py").read_bytes()
    except OSError:
        return b"", []
    imported = []
    for package, names, whole in _IMPORT.findall(text.decode(errors="replace")):
        imported.append(package or whole)
        imported += [f"{package}.{name}" for name in re.findall(r"\w+", names)]
    return text, imported


@cache
def _stamp(file: str, module: str) -> bytes:
    """Machine code holds the helpers and constants of other files, so it is stamped by them all."""
    root = Path(file).parents[module.count(".")]
    stamp = sha256(Path(file).read_bytes())
    modules = [module]
    for each in modules:  # The list grows until it holds all that is imported, however indirectly.
        text, imported = _source(root, each)
        stamp.update(text)
        modules += [name for name in imported if name not in modules]
    return stamp.digest()


class _Unwritable(caching.InTreeCacheLocator):  # type: ignore[misc]
    """The last resort, where no folder at all can be written. The install's cache is still read."""

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Unwritable":
        return cls(function, file)


class _Places(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (*caching.CacheImpl._locator_classes, _Unwritable)  # noqa: SLF001


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """numba writes its index first, and uses old files' names again. If the second write fails,
    the new index points to old code. So each file of code also says what it is the code of.
    """

    def __init__(self, folder: str, name: str, stamp: bytes) -> None:
        super().__init__(folder, name, stamp)
        self.origin = stamp, numba.__version__

    def save(self, key: Any, code: Any) -> None:
        super().save(key, (self.origin, key, code))

    def load(self, key: Any) -> Any:
        found = super().load(key)
        if not found or found[:2] != (self.origin, key):
            return None
        return found[2]  # It is the code, as `save` wrote it.


@cache
def _say_once(reason: str) -> None:
    print(
        f"lnb cannot keep its compiled code ({reason}), so it will compile again.", file=sys.stderr
    )


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """It never raises: the worst that a bad cache does is to cost a compilation."""

    _impl_class = _Places

    def __init__(self, function: Callable[..., Any], on_miss: Callable[[], None]) -> None:
        super().__init__(function)
        self.on_miss = on_miss
        self.claim = ExitStack()

        file = function.__code__.co_filename
        name = self._impl.filename_base
        stamp = _stamp(file, function.__module__)
        in_the_install = Path(file).parent / "__pycache__"
        self._cache_file = _CheckedFiles(str(self.cache_path), name, stamp)
        self._installed = _CheckedFiles(str(in_the_install), name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = self._load(signature, context)
            if found is None:
                self.on_miss()
                self._wait_for_others()
                found = self._load(signature, context)
        except (AttributeError, TypeError, ValueError):  # numba has changed.
            return super().load_overload(signature, context)
        return found

    def _load(self, signature: Any, context: Any) -> Any:
        context.refresh()
        key = self._index_key(signature, context.codegen())
        signature, machine, code = key
        platform, *_ = machine
        key_for_any_cpu = signature, (platform, *ANY_CPU), code
        for wanted in (key, key_for_any_cpu):
            for file in (self._cache_file, self._installed):
                with suppress(Exception):  # A damaged pickle can raise anything.
                    found = file.load(wanted)
                    if found is not None:
                        return self._impl.rebuild(context, found)
        return None

    def _wait_for_others(self) -> None:
        """Claim the function until it is compiled, so that no two processes do the same work."""
        from filelock import FileLock

        if not isinstance(self._impl.locator, _Unwritable):
            path = Path(self.cache_path, f"{self._impl.filename_base}.lock")
            with suppress(OSError, NotImplementedError):  # Time ran out, or this disk has no locks.
                self.claim.enter_context(FileLock(path, LONGEST_WAIT))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            try:
                super().save_overload(signature, compiled)
            except Exception:  # The index may be damaged, so start a new one.
                self.flush()
                super().save_overload(signature, compiled)
        except OSError as error:
            _say_once(error.strerror or type(error).__name__)


def keep_on_disk(dispatcher: Any, on_miss: Callable[[], None]) -> None:
    """What numba's cache=True does, with our cache. `on_miss` is called before a long wait."""
    compile_now = dispatcher.compile
    if not isinstance(dispatcher._cache, caching.NullCache):  # noqa: SLF001
        raise TypeError("numba keeps its cache elsewhere.")
    kept = _Cache(dispatcher.py_func, on_miss)
    dispatcher._cache = kept  # noqa: SLF001

    def compile_and_release(signature: Any) -> Any:
        with kept.claim:
            return compile_now(signature)

    dispatcher.compile = compile_and_release
