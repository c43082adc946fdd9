"""Runs a case through the cusp program or the study's, or through the Python package if it has a callback."""

import csv
import io
import json
import math
import subprocess
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .case import ENERGY, Array, Case, Figure, Truth, table

REFUSED, NOT_CONVERGED = 2, 3
LONGEST_SECONDS = 300


class Refusal(Exception):
    """The solver called the problem bad input."""


class Breakdown(Exception):
    """It failed in any other way."""


@dataclass
class Result:
    """What the solver said. Each figure has a value and a bar, either of which may be NaN."""

    is_converged: bool
    estimate: float
    message: str
    figures: dict[Figure, tuple[float, float]]
    u: Array
    resolved_size: Optional[float]


def write(case: Case, solver: dict[str, Any], folder: Path) -> Path:
    """Returns the problem file's path."""
    folder.mkdir(parents=True, exist_ok=True)
    text = "[geometry]\n" + case.geometry.keys + case.tables + table("solver", **solver)
    for name, content in {**case.geometry.files, "problem.toml": text}.items():
        (folder / name).write_text(content)
    return folder / "problem.toml"


def _result(report: dict[str, Any], u: Array) -> Result:
    def pair(members: dict[str, Any], name: str, bar: Optional[str] = None, sign: int = 1) -> tuple[float, float]:
        value, error = members[name], members.get(bar or f"{name}_error")
        return math.nan if value is None else sign * value, math.nan if error is None else error

    figures = {ENERGY: pair(report, "energy")}
    for part, flux in report["flux"].items():
        figures["flux", part] = pair({"flux": flux, "flux_error": report.get("flux_error", {}).get(part)}, "flux")
    for each in report["interfaces"]:
        minus, plus = each["between"]
        figures["interface", f"{minus}>{plus}"] = pair(each, "flux")
        figures["interface", f"{plus}>{minus}"] = pair(each, "plus_flux", "flux_error", -1)
    for each in report["regions"]:
        figures.update({(kind, each["name"]): pair(each, kind) for kind in ("measure", "mean", "minimum", "maximum")})
    estimate = math.inf if report["estimated_error"] is None else report["estimated_error"]
    return Result(report["status"] == "converged", estimate, report["message"], figures, u, report.get("resolved_size"))


def by_program(program: str, case: Case, problem: Path) -> Result:
    """With `cusp solve` and `cusp eval`."""

    def run(*arguments: str, given: str = "") -> str:
        try:
            done = subprocess.run(
                [program, *arguments], input=given, capture_output=True, text=True, timeout=LONGEST_SECONDS
            )
        except subprocess.TimeoutExpired as late:
            raise Breakdown(str(late)) from late
        if done.returncode not in (0, NOT_CONVERGED):
            raise (Refusal if done.returncode == REFUSED else Breakdown)(done.stderr.strip())
        return done.stdout

    saved = str(problem.with_suffix(".cusp"))
    report = json.loads(run("solve", str(problem), "--json", "-o", saved))
    if not isinstance(case.truth, Truth):
        return _result(report, np.zeros(0))
    points = "".join(" ".join(map(repr, point)) + "\n" for point in case.truth.points.tolist())
    rows = csv.DictReader(io.StringIO(run("eval", saved, "-", given=points)))
    return _result(report, np.array([float(row["u"]) for row in rows]))


class Batch:
    """`Cusp.Study batch`, which solves as the program does but starts only once, or again after a crash."""

    def __init__(self, study: str) -> None:
        self.study = study
        self.process: Optional[subprocess.Popen[str]] = None

    def solve(self, case: Case, problem: Path) -> Result:
        pipe = subprocess.PIPE
        self.process = self.process or subprocess.Popen([self.study, "batch"], stdin=pipe, stdout=pipe, text=True)
        assert self.process.stdin and self.process.stdout
        points = case.truth.points.ravel().tolist() if isinstance(case.truth, Truth) else []
        print(json.dumps({"problem": str(problem), "points": points}), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            self.close()
            raise Breakdown("The solver's process ended; see its standard error.")
        reply = json.loads(line)
        if "refusal" in reply:
            raise Refusal(reply["refusal"])
        return _result(reply["report"], np.array(reply["u"], dtype=float))

    def close(self) -> None:
        if self.process:
            self.process.communicate()
        self.process = None


def by_library(case: Case, problem: Path, solver: dict[str, Any]) -> Result:
    """The callback takes the place of the file's source."""
    import cusp

    assert case.callback and isinstance(case.truth, Truth)
    try:
        posed = cusp.Problem.load(problem).region(case.callback.region, beta=1, f=case.callback.source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", cusp.ConvergenceWarning)
            solution = posed.solve(progress=False, **solver)
    except cusp.CuspError as error:
        raise (Refusal if isinstance(error, cusp.InputError) else Breakdown)(str(error)) from error
    report = solution.report
    regions = [{**vars(each), "name": name} for name, each in report.regions.items()]
    return _result({**vars(report), "regions": regions, "interfaces": []}, solution(case.truth.points))
