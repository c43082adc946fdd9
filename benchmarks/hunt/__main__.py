"""Solves the hunt's problems and judges the reports. It exits with 1 if any is unsound, or 1% of the bars miss."""

import argparse
import fnmatch
import os
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np

from . import kinds, solvers  # noqa: F401
from .case import ENTRIES, Case, Entry, Unsolvable
from .verdicts import Status, Verdict, judge

ROOT = Path(__file__).resolve().parents[2]
MOST_FAULTS_NAMED = 5
Solve = Callable[[Case, Path], solvers.Result]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m benchmarks.hunt", description=__doc__)
    parser.add_argument("names", nargs="*", default=["*"], help="kinds, or parts of names; * stands for any text")
    parser.add_argument("--program", default=os.environ.get("CUSP", str(ROOT / "build/bin/cusp")), help="or $CUSP")
    parser.add_argument("--batch", metavar="STUDY", help="a built Cusp.Study, to solve all in one process instead")
    parser.add_argument("--library", default=os.environ.get("CUSP_LIBRARY"), help="libcusp.so, or $CUSP_LIBRARY")
    parser.add_argument("--seconds", type=float, default=10, help="the limit for a solve that has none of its own")
    parser.add_argument("--keep", type=Path, help="a folder for the problem files and solutions")
    parser.add_argument("--list", action="store_true", help="print the names, and solve nothing")
    return parser.parse_args()


def attempt(entry: Entry, given: argparse.Namespace, folder: Path, solve: Solve) -> Optional[Verdict]:
    """None if the case has a callback and there is no library."""
    with np.errstate(all="ignore"):
        case = entry.build()
    if case.callback and not given.library:
        return None
    solver: dict[str, Any] = {"max_seconds": given.seconds, "threads": 1, **entry.solver}
    problem = solvers.write(case, solver, folder / entry.name)
    try:
        result = solvers.by_library(case, problem, solver) if case.callback else solve(case, problem)
    except solvers.Refusal as refusal:
        status = Status.REFUSED if isinstance(case.truth, Unsolvable) else Status.WRONGLY_REFUSED
        return Verdict(status, str(refusal).replace(f"{problem.parent}/", ""))
    except solvers.Breakdown as breakdown:
        return Verdict(Status.FAILED, str(breakdown))
    return judge(case, result, solver["tolerance"])


def line(entry: Entry, verdict: Verdict, seconds: float) -> str:
    numbers = f"{entry.solver['tolerance']:9.0e} {verdict.estimate:9.1e} {verdict.error:9.1e} {seconds:8.1f}"
    text = f"{entry.name:52} {verdict.status.value:21} {numbers}"
    text += "  ESTIMATE LOW" if verdict.is_estimate_low else ""
    more = len(verdict.faults) - MOST_FAULTS_NAMED
    faults = "; ".join(verdict.faults[:MOST_FAULTS_NAMED]) + (f"; and {more} more" if more > 0 else "")
    message = "" if verdict.status in (Status.CONVERGED, Status.WRONG) else verdict.message
    return "\n        ".join(filter(None, [text, message, faults]))


def tally(by_kind: dict[str, list[Verdict]]) -> str:
    rows = {**by_kind, "all": [verdict for verdicts in by_kind.values() for verdict in verdicts]}
    always = (Status.CONVERGED, Status.NOT_CONVERGED, Status.REFUSED, Status.WRONG)
    shown = [status for status in Status if status in always or any(each.status is status for each in rows["all"])]
    sums = {"Estimate over 10x too low": "is_estimate_low", "Bars that cover": "bars_covering",
            "Bars that miss": "bars_missing", "Bars unchecked": "bars_unchecked"}
    titles = ["Problems", *(status.value.capitalize() for status in shown), *sums]
    lines = ["", f"| Kind | {' | '.join(titles)} |", "|---|" + "--:|" * len(titles)]
    for kind, verdicts in rows.items():
        counts = [len(verdicts), *(sum(each.status is status for each in verdicts) for status in shown)]
        counts += [sum(getattr(each, member) for each in verdicts) for member in sums.values()]
        lines.append(f"| {kind} | {' | '.join(map(str, counts))} |")
    return "\n".join(lines)


def main() -> int:
    given = options()
    entries = [each for each in ENTRIES if any(fnmatch.fnmatch(each.name, f"*{name}*") for name in given.names)]
    entries.sort(key=lambda entry: entry.kind)
    if not entries:
        sys.exit(f"No case is named like {', '.join(given.names)}. --list prints the names.")
    if given.list:
        print("\n".join(entry.name for entry in entries))
        return 0
    if not Path(given.batch or given.program).is_file():
        sys.exit(f"There is no program {given.batch or given.program}. Run ./build.sh, or give --program.")
    if given.library:
        os.environ["CUSP_LIBRARY"] = given.library
        sys.path.insert(0, str(ROOT / "Bindings/python"))

    by_kind: dict[str, list[Verdict]] = defaultdict(list)
    print(f"{'case':52} {'status':21} tolerance  estimate     error  seconds")
    with tempfile.TemporaryDirectory(prefix="cusp-hunt") as scratch, closing(solvers.Batch(given.batch)) as batch:
        solve: Solve = partial(solvers.by_program, given.program)
        solve = batch.solve if given.batch else solve
        for entry in entries:
            start = time.perf_counter()
            verdict = attempt(entry, given, given.keep or Path(scratch), solve)
            seconds = time.perf_counter() - start
            print(line(entry, verdict, seconds) if verdict else f"{entry.name:52} needs --library", flush=True)
            by_kind[entry.kind] += [verdict] if verdict else []
    print(tally(by_kind))
    verdicts = [verdict for each in by_kind.values() for verdict in each]
    covering, missing = sum(each.bars_covering for each in verdicts), sum(each.bars_missing for each in verdicts)
    return 0 if all(each.is_sound for each in verdicts) and missing <= 0.01 * (covering + missing) else 1


if __name__ == "__main__":
    sys.exit(main())
