"""Loads libcusp.so, and carries exceptions across it in both directions."""
import contextlib
import ctypes
import functools
import os
import signal
import threading
from pathlib import Path
from types import FrameType
from typing import Any, Callable, Iterator, Optional

from . import _abi, _errors

SONAME = "libcusp.so.1"


class _Pending(threading.local):
    """An exception that is waiting for the library to return, since it cannot pass through native code."""

    exception: Optional[BaseException] = None


_pending = _Pending()


def _location() -> str:
    package = Path(__file__).resolve().parent
    in_wheel, in_checkout = package / "lib" / SONAME, package.parent.parent.parent / "build" / "lib" / SONAME
    found = [str(path) for path in (in_wheel, in_checkout) if path.exists()]
    return os.environ.get("CUSP_LIBRARY") or [*found, SONAME][0]


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(_location())
    except OSError as fault:
        raise _errors.UnavailableError(
            f"the native library could not be loaded ({fault}). Install the package with pip, run ./build.sh in its "
            "checkout, or set CUSP_LIBRARY to the path of libcusp.so."
        ) from None
    library.cusp_last_error.restype = ctypes.c_char_p
    for name, parameters in _abi.PARAMETERS.items():
        getattr(library, "cusp_" + name).argtypes = parameters
    return library


def call(name: str, *arguments: Any) -> None:
    """Calls cusp_<name>, and raises what went wrong. Not converging is no failure."""
    status = getattr(_library(), "cusp_" + name)(*arguments)
    exception, _pending.exception = _pending.exception, None
    if exception is not None:
        raise exception
    if status not in (_errors.OK, _errors.NOT_CONVERGED):
        raise _errors.BY_STATUS.get(status, _errors.CuspError)(_library().cusp_last_error().decode(errors="replace"))


def destroy(kind: str, handle: ctypes.c_void_p) -> None:
    """Unlike `call`, it leaves a pending exception alone: the collector may run it in the middle of a callback."""
    getattr(_library(), f"cusp_{kind}_destroy")(handle)


def guarded(callback: Callable[..., Optional[bool]], despite_failure: bool = False) -> Callable[..., int]:
    """Makes a callback return a status, which is 1 if it returns False and -1 if it raises."""

    def run(*arguments: Any) -> int:
        earlier, _pending.exception = _pending.exception, None
        try:
            if earlier is not None and not despite_failure:
                return -1
            return int(callback(*arguments) is False)
        except BaseException as exception:
            earlier = earlier or exception
            return -1
        finally:
            _pending.exception = earlier or _pending.exception

    return run


@contextlib.contextmanager
def deferred_interrupts() -> Iterator[None]:
    """Holds Ctrl-C for `call` to raise. Raised on the way into a callback, ctypes would print it and carry on."""
    handler: Any = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return

    def defer(number: int, frame: Optional[FrameType]) -> None:
        # Inside the user's own slow callback it is raised at once, for `guarded` to catch.
        caller = frame.f_back if frame else None
        while caller is not None and caller.f_code is not call.__code__:
            if caller.f_code is _GUARD_CODE and frame and frame.f_globals.get("__package__") != __package__:
                handler(number, frame)
                return
            caller = caller.f_back
        try:
            handler(number, frame)
        except BaseException as exception:
            _pending.exception = exception

    signal.signal(signal.SIGINT, defer)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        late, _pending.exception = _pending.exception, None
        if late is not None:
            raise late


_GUARD_CODE = guarded(print).__code__


def instruction_set() -> str:
    """The vector instructions that the library's kernels use on this CPU."""
    library = _abi.Library()
    call("library_describe", library)
    return str(library.instruction_set.decode())


def backends() -> dict[str, list[str]]:
    """The back ends that a solve can use here, each with its devices. This loads libtorch, where the build has it."""
    text = ctypes.c_char_p()
    call("library_backends", text)
    found: dict[str, list[str]] = {}
    for line in (text.value or b"").decode().splitlines():
        backend, device = line.split()
        found.setdefault(backend, []).append(device)
    return found
