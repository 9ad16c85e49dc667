"""How the kernels are compiled and cached.

No kernel allocates, so numba's reference counting is switched off (`_nrt=False`): with it,
every call that passes an array pays for two atomic operations. There is no `fastmath`,
because results must repeat from one machine to the next.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from ..model.objective import TOLERANCE
from .reference import by_reference

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _fingerprint() -> str:
    """Everything that compiled code depends on but numba's cache does not watch."""
    digest = hashlib.sha256(repr((numba.config.BOUNDSCHECK, TOLERANCE)).encode())  # type: ignore[attr-defined]
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def kernel(function: Function) -> Function:
    """Let compiled code call `function`. Called from Python, it stays plain Python."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def _entry(*arguments: Any) -> Any:
    return _body(*by_reference(arguments))  # type: ignore[name-defined,call-arg,misc]  # noqa: F821


@cache
def compiled(function: Function) -> Function:
    """The machine code of a kernel, for Python to call. It is kept on disk between runs."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    entry = FunctionType(_entry.__code__, globals() | {"_body": function})
    entry.__qualname__ = f"{function.__name__}_{_FINGERPRINT}"  # names the cache file
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(entry)
    with suppress(RuntimeError):  # there is nowhere to write
        dispatcher.enable_caching()
    return cast(Function, dispatcher)


def bound(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
    """A compiled kernel tied to its arguments. numba's look at their types, which takes as
    long as a dozen moves, is then made once and not at each call.
    """
    dispatcher: Any = compiled(function)
    if dispatcher is function:
        return partial(function, *arguments)
    return partial(dispatcher.compile((numba.typeof(arguments),)), arguments)


class _Announcer(event.Listener):
    """Says, once, why nothing seems to happen."""

    said = False

    def on_start(self, event: Any) -> None:
        name = event.data["dispatcher"].py_func.__qualname__
        if not self.said and name.endswith(_FINGERPRINT):
            self.said = True
            print("Compiling the kernels with numba (first run only, up to 20 s)", file=sys.stderr)

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
