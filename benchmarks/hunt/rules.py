"""Composite Gauss rules on simple shapes."""

from dataclasses import dataclass
from typing import Callable, Optional, Sequence

import numpy as np

from .case import Array


@dataclass(frozen=True)
class Nodes:
    """The points and weights of a rule, and on a boundary its one outward normal."""

    points: Array
    weights: Array
    normals: Optional[Array] = None


Rule = Callable[[int], Nodes]
"""For a number of points on each panel."""


def graded(low: float, high: float, *towards: float, least: float = 1e-9, panels: int = 4) -> Array:
    """The ends of panels that shrink towards some points, down to this share of the interval."""
    steps = (high - low) * 0.3 ** np.arange(1, np.log(least) / np.log(0.3) + 1)
    cuts = [np.linspace(low, high, panels + 1), *(point + np.r_[0, steps, -steps] for point in towards)]
    return np.unique(np.clip(np.concatenate(cuts), low, high))


def box(*cuts: "Sequence[float] | Array", normal: Optional[Sequence[float]] = None) -> Rule:
    """The product of rules on these panels. An axis with one cut is flat."""

    def nodes(order: int) -> Nodes:
        x, w = np.polynomial.legendre.leggauss(order)
        points, weights = [], np.ones(1)
        for ends in map(np.asarray, cuts):
            half = np.diff(ends)[:, None] / 2
            points.append((ends[:-1, None] + half * (1 + x)).ravel() if len(ends) > 1 else ends.astype(float))
            weights = np.outer(weights, half * w if len(ends) > 1 else 1).ravel()
        flat = np.stack(np.meshgrid(*points, indexing="ij"), axis=-1).reshape(-1, len(cuts))
        return Nodes(flat, weights, None if normal is None else np.tile(normal, (len(flat), 1)))

    return nodes


def side(cuts: Sequence[Array], axis: int, end: int) -> Rule:
    """One side of a box."""
    flat = [each[[-end]] if k == axis else each for k, each in enumerate(cuts)]
    return box(*flat, normal=list((2 * end - 1) * np.eye(len(cuts))[axis]))


def floor_disc(centre: Sequence[float], radius: float) -> Rule:
    """A disc in the plane z = 0, with the body above it."""

    def nodes(order: int) -> Nodes:
        polar = box([0, radius], np.linspace(0, 2 * np.pi, 5), [0], normal=[0, 0, -1])(order)
        r, angle, z = polar.points.T
        points = np.stack([centre[0] + r * np.cos(angle), centre[1] + r * np.sin(angle), z], axis=1)
        return Nodes(points, r * polar.weights, polar.normals)

    return nodes


def fan(corners: Array, heights: Sequence[Sequence[float]], is_rim: bool = False, normal: float = 0) -> Rule:
    """A polygon round the origin or its rim, times any heights. A flat one in 3D has this normal along z."""

    def nodes(order: int) -> Nodes:
        unit = box([1] if is_rim else [0, 1], [0, 1], *heights)(order)
        s, t, z = unit.points[:, :1], unit.points[:, 1:2], unit.points[:, 2:]
        points, weights, normals = [], [], []
        for a, b in zip(corners, np.roll(corners, -1, axis=0)):
            length = np.linalg.norm(b - a)
            points.append(np.hstack([s * (a + t * (b - a)), z]))
            weights.append(unit.weights * (length if is_rim else s[:, 0] * (a[0] * b[1] - a[1] * b[0])))
            outward = np.r_[is_rim * np.array([b[1] - a[1], a[0] - b[0]]) / length, [normal] * len(heights)]
            normals.append(np.tile(outward, (len(s), 1)))
        return Nodes(np.vstack(points), np.concatenate(weights), np.vstack(normals))

    return nodes
