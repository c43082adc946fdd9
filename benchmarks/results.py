"""The table and the picture of compare.py."""

import math
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

STYLES = {"CuspInterop": ("#d1495b", "o"), "PyTorch baseline": ("#6a4c93", "^"), "FEniCSx P2": ("#c6dbef", "s"),
          "FEniCSx P3": ("#9ecae1", "s"), "FEniCSx P4": ("#4292c6", "s"), "FEniCSx P6": ("#08306b", "s")}


@dataclass(frozen=True)
class Run:
    label: str
    seconds: float
    error: float

    @staticmethod
    def median(label: str, seconds_and_errors: Sequence[tuple[float, float]]) -> "Run":
        return Run(label, *(statistics.median(column) for column in zip(*seconds_and_errors)))


@dataclass(frozen=True)
class Comparison:
    """`ours` and `ours_on_one_thread` aim at `target`. On smooth 3D shapes the elements have an easier one."""

    name: str
    follows_phi: bool
    target: float
    elements_target: float
    ours: Run
    ours_on_one_thread: Run
    curves: dict[str, list[Run]]

    def best_elements(self) -> Run | None:
        """The fastest order at the target or, if none reached it, the most accurate run, if there is any."""
        ladders = {name[-2:]: runs for name, runs in self.curves.items() if name.startswith("FEniCSx")}
        reached = [Run(order, seconds_to(runs, self.elements_target), self.elements_target)
                   for order, runs in ladders.items() if min(run.error for run in runs) <= self.elements_target]
        return min(reached, key=lambda run: run.seconds) if reached else min(
            (Run(order, run.seconds, run.error) for order, runs in ladders.items() for run in runs),
            key=lambda run: run.error, default=None)


def seconds_to(runs: Sequence[Run], target: float) -> float:
    """Interpolates between the meshes on either side of the target, as if the ideal mesh had been known."""
    after = next(i for i, run in enumerate(runs) if run.error <= target)
    if after == 0:
        return runs[0].seconds
    coarse, fine = runs[after - 1], runs[after]
    share = math.log(coarse.error / target) / math.log(coarse.error / fine.error)
    return float(coarse.seconds * (fine.seconds / coarse.seconds) ** share)


def cells_of_elements(each: Comparison) -> list[str]:
    """The order, error and time of FEniCSx, and its time over each of ours."""
    elements = each.best_elements()
    if not elements:
        return [""] * 3 + ["" if run.error <= each.target else "missed" for run in (each.ours, each.ours_on_one_thread)]
    bound = "" if elements.error <= each.elements_target else "over "
    ratios = [f"{bound}{elements.seconds / run.seconds:.2f}" if run.error <= each.target else "missed"
              for run in (each.ours, each.ours_on_one_thread)]
    return [elements.label, f"{elements.error:.1e}", f"{elements.seconds:.3f}", *ratios]


def table(comparisons: Sequence[Comparison], threads: int) -> str:
    lines = [f"| Problem | u depends on phi alone | Target | Our error | Seconds, {threads} threads "
             "| Seconds, 1 thread | FEniCSx order | Its error | Its seconds | FEniCSx / ours | On 1 thread |",
             "|---|---|--:|--:|--:|--:|---|--:|--:|--:|--:|"]
    for each in comparisons:
        lines.append(f"| {each.name} | {'yes' if each.follows_phi else 'no'} | {each.target:.0e} "
                     f"| {each.ours.error:.1e} | {each.ours.seconds:.3f} | {each.ours_on_one_thread.seconds:.3f} "
                     f"| {' | '.join(cells_of_elements(each))} |")
    for each in comparisons:
        for run in each.curves.get("PyTorch baseline", [])[-1:]:
            lines.append(f"\nOn {each.name} the PyTorch baseline took {run.seconds:.1f} s for {run.label} and reached "
                         f"{run.error:.1e}: {run.seconds / each.ours.seconds:.0f} times our time to {each.target:.0e}.")
    return "\n".join(lines)


def draw(comparisons: Sequence[Comparison], path: Path) -> None:
    from matplotlib.figure import Figure

    columns = min(5, len(comparisons))
    rows = math.ceil(len(comparisons) / columns)
    figure = Figure(figsize=(max(8, 2.8 * columns), 2.6 * rows + 0.6), layout="constrained")
    legend = {}
    for number, each in enumerate(comparisons):
        axes = figure.add_subplot(rows, columns, number + 1, xscale="log", yscale="log", title=each.name)
        for name, runs in each.curves.items():
            colour, marker = STYLES[name]
            legend[name], = axes.plot([run.seconds for run in runs], [run.error for run in runs],
                                      color=colour, marker=marker, markersize=4)
        axes.axhline(each.target, color="0.7", linewidth=0.8, zorder=0)
        axes.tick_params(which="minor", labelbottom=False, labelleft=False)
        axes.set(xlabel="seconds", ylabel="" if number % columns else "relative error")
    figure.legend(legend.values(), legend.keys(), loc="lower center", bbox_to_anchor=(0.5, 1), ncol=len(legend))
    figure.savefig(path, dpi=90, bbox_inches="tight")
