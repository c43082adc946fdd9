"""The options of a solve: its settings, its progress and the ranks that share it."""
import contextlib
import ctypes
import os
from typing import Any, Callable, Optional, Union

import numpy as np

from . import _abi, _convert
from ._errors import CuspError, InputError
from ._handle import Handle
from ._library import deferred_interrupts, guarded
from ._progress_bar import ProgressBar, is_watched
from ._report import Progress

_SAMPLES = ("interior_samples", "interface_samples", "boundary_samples")
_MPI_TAG = 17235

Watcher = Callable[[Progress], Optional[bool]]


def solve(
    start: Callable[[_abi.Options], Handle], settings: dict[str, Any], progress: Union[bool, Watcher, None],
    communicator: Any,
) -> Handle:
    """Makes the options, and gives them to the function that starts some kind of solve."""
    options = _abi.Options(communicator=None if communicator is None else ctypes.pointer(_ranks(communicator)))
    try:
        _add_settings(options, settings)
    except Exception:
        # Solving no problem fails on all ranks, so that none waits for this one.
        with contextlib.suppress(CuspError):
            Handle("solution", "problem_solve", None, options)
        raise

    if progress is None:
        progress = is_watched() and (communicator is None or communicator.Get_rank() == 0)
    with ProgressBar(visible=progress is True) as bar, deferred_interrupts():
        # There is always a callback, since Python sees Ctrl-C only while it is running.
        options.progress = _progress_callback(progress if callable(progress) else bar.show)
        return start(options)


def _add_settings(options: _abi.Options, settings: dict[str, Any]) -> None:
    lines = []
    for key, value in settings.items():
        if value is None:
            continue
        if key in _SAMPLES and not isinstance(value, (str, os.PathLike)):
            setattr(options, key, ctypes.pointer(_convert.cloud(value, key)))
        elif {";", "\n"} & set(str(value)):
            raise InputError(f"{key} is {value!r}. A setting must not hold a semicolon or a line break.")
        else:
            lines.append(f"{key} = {value}")
    options.settings = _convert.text("\n".join(lines))


def _progress_callback(watcher: Watcher) -> Any:
    def report(state: Any, context: Any) -> bool:
        now = state.contents
        answer = watcher(Progress(now.step, now.seconds, now.loss, now.estimated_error, now.parameters, now.fraction))
        return not isinstance(answer, (bool, np.bool_)) or bool(answer)

    return _abi.ProgressFunction(guarded(report))


def _ranks(communicator: Any) -> _abi.Communicator:
    """From an mpi4py communicator. It goes on working after a failure, since that is how the other ranks hear of it."""
    if not hasattr(communicator, "Allreduce"):
        raise InputError(f"communicator is a {type(communicator).__name__}. It must be one of mpi4py's.")

    def add(values: Any, count: int, context: Any) -> None:
        communicator.Allreduce(_convert.view(values, count).copy(), _convert.view(values, count))

    def send(values: Any, count: int, destination: int, context: Any) -> None:
        communicator.Send(_convert.view(values, count), destination, _MPI_TAG)

    def receive(values: Any, count: int, source: int, context: Any) -> None:
        communicator.Recv(_convert.view(values, count), source, _MPI_TAG)

    return _abi.Communicator(
        rank=communicator.Get_rank(), rank_count=communicator.Get_size(),
        sum=_abi.SumFunction(guarded(add, despite_failure=True)),
        send=_abi.TransferFunction(guarded(send, despite_failure=True)),
        receive=_abi.TransferFunction(guarded(receive, despite_failure=True)),
    )
