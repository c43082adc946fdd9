"""The exceptions, and the statuses of cusp.h that they stand for."""


class CuspError(Exception):
    """Any failure of the library. The message names the thing, the cause and the way out."""


class InputError(CuspError, ValueError):
    """A file's content, a name, a value or an argument is wrong."""


class FileError(CuspError, OSError):
    """A file could not be opened, read or written."""


class CancelledError(CuspError):
    """The progress callback cancelled before there was a solution to return."""


class UnavailableError(CuspError):
    """A back end, a device or the native library is not installed."""


class OutOfMemoryError(CuspError, MemoryError):
    """The host or the device ran out of memory."""


class OtherRankError(CuspError):
    """A shared solve failed on another rank, whose own exception gives the cause."""


class ConvergenceWarning(UserWarning):
    """A solve fell short of its tolerance, and returned its best solution."""


OK = 0
NOT_CONVERGED = 1
BY_STATUS: dict[int, type[CuspError]] = {
    2: InputError, 4: FileError, 6: CancelledError, 7: UnavailableError, 8: OutOfMemoryError, 9: OtherRankError,
}
