"""Solves that are cut short, and the paper's method. Their bars must hold all the same."""

from ..case import Case, hunt
from ..closed_forms import Solution, brick
from ..ducts import duct
from ..layers import Layer, ball, fixed, slab
from ..rules import graded
from .singular import checkerboard
from .sources import hot_spot


@hunt("hurried", ("waves",), ("front",), ("spot",), tolerance=1e-10, max_seconds=0.3)
@hunt("hurried", ("corners",), ("board",), ("space",), tolerance=1e-10, max_seconds=0.3)
def cut_short(what: str) -> Case:
    fine = graded(0, 1, panels=24)
    return {
        "waves": lambda: Solution("x + 0.1 * sin(70 * x + 40 * y) + y^2").on(brick(fine, fine)),
        "front": lambda: Solution("tanh(50 * (y - 0.3 - 0.4 * x^2))").on(brick(fine, fine)),
        "spot": lambda: hot_spot(2, 1e-3),
        "corners": lambda: duct(2, 1e5, 1e-9),
        "board": lambda: checkerboard(8, 1e4, 2),
        "space": lambda: Solution("x + 0.2 * sin(9 * x + 5 * y) * cos(7 * z)").on(brick(*[graded(0, 1)] * 3)),
    }[what]()


@hunt("paper", ("rod",), ("cable",), ("wall",), ("duct",), tolerance=1e-3, method="paper", max_steps=150, max_seconds=3)
def trained(what: str) -> Case:
    return {
        "rod": lambda: Solution("sin(3 * x) + x", "1 + x").on(brick(graded(0, 1))),
        "cable": lambda: ball(2, [Layer(0.5, 10, f=-4), Layer(1)], fixed(0)),
        "wall": lambda: slab(2, [Layer(0.5, 1e3), Layer(1)], fixed(100), fixed(101)),
        "duct": lambda: duct(3),
    }[what]()
