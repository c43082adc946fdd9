"""The lifetime of native objects, which do not outlast a fork or travel in a pickle."""
import ctypes
import os
import weakref
import zlib
from typing import Any, Optional

from . import _convert
from ._errors import FileError
from ._library import call, destroy


class Handle:
    """Owns what cusp_<maker> makes from the arguments."""

    def __init__(self, kind: str, maker: str, *arguments: Any) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self.process = os.getpid()
        self.keep: list[Any] = []  # callbacks that the native object may call
        weakref.finalize(self, _destroy, kind, self._as_parameter_, self.process).atexit = False
        call(maker, *arguments, ctypes.byref(self._as_parameter_))


def _destroy(kind: str, handle: ctypes.c_void_p, process: int) -> None:
    if handle and process == os.getpid():
        destroy(kind, handle)


class Remade:
    """An object that makes its native part again, from its other attributes, in any process that lacks it."""

    _made: Optional[Handle] = None

    def _make(self) -> Handle:
        raise NotImplementedError

    @property
    def _handle(self) -> Handle:
        if self._made is None or self._made.process != os.getpid():
            self._made = self._make()
        return self._made

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_made"}


class Source:
    """A file that another process may have to read again, and must then find unchanged."""

    def __init__(self, path: _convert.PathLike) -> None:
        self.given = _convert.path(path)
        self.absolute = os.path.abspath(self.given)
        self.checksum = self._checksum()
        self.was_read = False

    def path(self) -> bytes:
        if not self.was_read:
            self.was_read = True
            return self.given
        if self._checksum() != self.checksum:
            raise FileError(
                f"{os.fsdecode(self.absolute)} is missing or has changed since it was read, and this process needs to "
                "read it again. Keep the file as it is until all processes are done."
            )
        return self.absolute

    def _checksum(self) -> Optional[int]:
        if not os.path.isfile(self.absolute) or not os.access(self.absolute, os.R_OK):
            return None
        checksum = 0
        with open(self.absolute, "rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
        return checksum
