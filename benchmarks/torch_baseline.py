"""The paper's method in PyTorch, written from the paper: the baseline that the library is timed against.

Derivatives in x come from automatic differentiation, and the Jacobian of the residuals from functorch's
vmap(grad(...)), as the authors take it. Run it alone to train one example:

    python3 benchmarks/torch_baseline.py 2 --steps 3000
"""

import argparse
import json
import math
import time
from dataclasses import asdict, dataclass
from typing import Callable

import torch
from torch import Tensor

try:
    from torch.func import grad, grad_and_value, vjp, vmap
except ImportError:
    from functorch import grad, grad_and_value, vjp, vmap

Function = Callable[[Tensor], Tensor]
Weights = tuple[Tensor, ...]


@dataclass(frozen=True)
class Example:
    """A circle in [-1, 1]^2, with the data that follows from an exact solution. Pairs are (inside, outside)."""

    radius: float
    phi_scale: float
    beta: tuple[float, float]
    alpha: float
    exact: tuple[Function, Function]
    neumann_on_y: bool
    divide_by_beta: bool
    layers: int
    neurons: int
    counts: tuple[int, int, int]
    damping_decrease: float

    def phi(self, x: Tensor) -> Tensor:
        return self.phi_scale * (square(x) - self.radius**2)


@dataclass(frozen=True)
class Result:
    """What a training reached, and the seconds that its steps took."""

    steps: int
    seconds: float
    loss: float
    error: float
    parameters: int
    points: int


@dataclass(frozen=True)
class Condition:
    """A residual at one point, and its data at every point. It adds its mean square to the loss."""

    residual: Callable[..., Tensor]
    data: tuple[Tensor, ...]

    def over_points(self, function: Callable[..., Tensor], weights: Weights) -> Tensor:
        return vmap(function, in_dims=(None,) + (0,) * len(self.data))(weights, *self.data)

    def rows(self, weights: Weights) -> Tensor:
        return self.over_points(self.residual, weights) / math.sqrt(len(self.data[0]))

    def jacobian(self, weights: Weights) -> Tensor:
        parts = self.over_points(grad(self.residual), weights)
        return torch.cat([part.flatten(1) for part in parts], dim=1) / math.sqrt(len(self.data[0]))


def square(x: Tensor) -> Tensor:
    return (x * x).sum(-1)


def example_6_inside(x: Tensor) -> Tensor:
    """The paper's solution inside, less a smooth function that equals its jump on the circle.

    So only the continuous part w is trained, whose steps cost the same whatever carries the jump.
    """
    wave = torch.sin(4 * math.pi * x[..., 0]) * torch.sin(4 * math.pi * x[..., 1])
    return wave * (1 - square(x) * 9 / 4) + 5 * torch.exp(-square(x))


EXAMPLES = {
    2: Example(
        radius=0.5, phi_scale=4, beta=(10, 1), alpha=1,
        exact=(lambda x: 1 - torch.exp((4 * square(x) - 1) / 10), lambda x: -2 * torch.log(4 * square(x))),
        neumann_on_y=True, divide_by_beta=True, layers=1, neurons=50, counts=(900, 90, 120), damping_decrease=1.3),
    6: Example(
        radius=2 / 3, phi_scale=1, beta=(2, 3), alpha=0,
        exact=(example_6_inside, lambda x: 5 * torch.exp(-square(x))),
        neumann_on_y=False, divide_by_beta=False, layers=3, neurons=20, counts=(3635, 300, 600), damping_decrease=1.2),
}


def initial_weights(example: Example) -> Weights:
    sizes = [3] + [example.neurons] * example.layers
    layers = [torch.nn.Linear(before, after) for before, after in zip(sizes, sizes[1:])]
    layers.append(torch.nn.Linear(example.neurons, 1, bias=False))
    return tuple(weight.detach() for layer in layers for weight in layer.parameters())


def network(weights: Weights, z: Tensor) -> Tensor:
    for weight, bias in zip(weights[:-1:2], weights[1::2]):
        z = torch.sigmoid(torch.nn.functional.linear(z, weight, bias))
    return torch.nn.functional.linear(z, weights[-1]).squeeze(-1)


def latin_hypercube(count: int, dimension: int) -> Tensor:
    """Points of [-1, 1]^dimension."""
    return torch.stack([(torch.randperm(count) + torch.rand(count)) * 2 / count - 1 for _ in range(dimension)], dim=1)


def lifted(example: Example, x: Tensor) -> Tensor:
    return torch.cat([x, example.phi(x).abs()[:, None]], dim=1)


def laplacian(function: Function, x: Tensor) -> Tensor:
    return vmap(grad(lambda p: grad(function)(p)[0]))(x)[:, 0] + vmap(grad(lambda p: grad(function)(p)[1]))(x)[:, 1]


def equation(example: Example) -> Condition:
    """beta (lap_x U + 2 grad |phi| . grad_x U_z + |grad phi|^2 U_zz + U_z lap |phi|) - alpha U = f."""
    def residual(weights: Weights, z: Tensor, tangents: Tensor, bend: Tensor, beta: Tensor, f: Tensor) -> Tensor:
        slopes, hessian_times, value = vjp(lambda at: grad_and_value(network, argnums=1)(weights, at), z, has_aux=True)

        # Each tangent is (e_k, d|phi|/dx_k), so two Hessian products give all the second-order terms.
        second = sum((hessian_times(tangent)[0] * tangent).sum() for tangent in tangents)
        rest = beta * (second + slopes[2] * bend) - example.alpha * value - f
        return rest / beta if example.divide_by_beta else rest

    x = latin_hypercube(example.counts[0], 2)
    sign = example.phi(x).sign()
    inside, outside = (beta * laplacian(u, x) - example.alpha * u(x) for beta, u in zip(example.beta, example.exact))
    slope = sign[:, None] * vmap(grad(example.phi))(x)
    tangents = torch.cat([torch.eye(2).expand(len(x), 2, 2), slope[:, :, None]], dim=2)
    beta = torch.tensor(example.beta, dtype=x.dtype)[(sign > 0).long()]
    bend = sign * laplacian(example.phi, x)
    return Condition(residual, (lifted(example, x), tangents, bend, beta, torch.where(sign < 0, inside, outside)))


def first_order(weights: Weights, z: Tensor, of_value: Tensor, of_slopes: Tensor, target: Tensor) -> Tensor:
    slopes, value = grad_and_value(network, argnums=1)(weights, z)
    return of_value * value + (of_slopes * slopes).sum() - target


def interface(example: Example) -> Condition:
    """[beta] dU/dn + (beta+ + beta-) U_z |grad phi| = rho."""
    angle = math.pi * latin_hypercube(example.counts[1], 1)
    normal = torch.cat([angle.cos(), angle.sin()], dim=1)
    x = example.radius * normal
    inside, outside = (beta * (vmap(grad(u))(x) * normal).sum(1) for beta, u in zip(example.beta, example.exact))
    steepness = vmap(grad(example.phi))(x).norm(dim=1, keepdim=True)
    of_slopes = torch.cat([(example.beta[1] - example.beta[0]) * normal, sum(example.beta) * steepness], dim=1)
    return Condition(first_order, (lifted(example, x), torch.zeros(len(x)), of_slopes, outside - inside))


def boundary(example: Example) -> Condition:
    """u = g, or du/dn = g on y = -1 and y = 1."""
    sides = torch.tensor([[-1.0, 0], [1, 0], [0, -1], [0, 1]])
    count = example.counts[2] // 4
    x = torch.cat([side + latin_hypercube(count, 1) * side.flip(0) for side in sides])
    normal = sides.repeat_interleave(count, dim=0)
    of_gradient = normal * normal[:, 1:].abs() * example.neumann_on_y
    of_value = 1 - of_gradient.norm(dim=1)
    of_slopes = torch.cat([of_gradient, (of_gradient * vmap(grad(example.phi))(x)).sum(1, keepdim=True)], dim=1)
    u = example.exact[1]
    target = of_value * u(x) + (of_gradient * vmap(grad(u))(x)).sum(1)
    return Condition(first_order, (lifted(example, x), of_value, of_slopes, target))


def relative_error(example: Example, weights: Weights) -> float:
    x = latin_hypercube(100 * sum(example.counts), 2)
    exact = torch.where(example.phi(x) < 0, example.exact[0](x), example.exact[1](x))
    return float((network(weights, lifted(example, x)) - exact).abs().max() / exact.abs().max())


def train(example: Example, steps: int, seed: int = 0) -> Result:
    """Takes exactly this many steps of Levenberg-Marquardt. As in the library, a rejected step keeps its Jacobian."""
    torch.set_default_dtype(torch.float64)
    torch.manual_seed(seed)
    conditions = [equation(example), interface(example), boundary(example)]
    weights = initial_weights(example)
    sizes = [weight.numel() for weight in weights]

    def residuals(at: Weights) -> Tensor:
        return torch.cat([condition.rows(at) for condition in conditions])

    def linearise(at: Weights, rows: Tensor) -> tuple[Tensor, Tensor]:
        jacobian = torch.cat([condition.jacobian(at) for condition in conditions])
        return jacobian.T @ jacobian, jacobian.T @ rows

    normal, gradient = linearise(weights, residuals(weights))
    loss = least = float(square(residuals(weights)))
    best, last_step, damping = weights, torch.zeros(sum(sizes)), 1e8
    start = time.perf_counter()
    for _ in range(steps):
        step = torch.linalg.solve(normal + damping * torch.eye(len(normal)), -gradient)
        trial = tuple(weight + part.view_as(weight) for weight, part in zip(weights, step.split(sizes)))
        rows = residuals(trial)
        trial_loss = float(square(rows))
        bold = (1 - float(torch.cosine_similarity(step, last_step, dim=0))) * trial_loss <= least
        if not (trial_loss < (loss if damping > 1e8 else least) or bold):
            damping *= 2
            continue
        damping = max(damping / example.damping_decrease, 1e-15)
        weights, loss, last_step = trial, trial_loss, step
        normal, gradient = linearise(weights, rows)
        if loss < least:
            best, least = weights, loss
    seconds = time.perf_counter() - start
    return Result(steps, seconds, least, relative_error(example, best), sum(sizes), sum(example.counts))


def main() -> None:
    parser = argparse.ArgumentParser(description="Trains one of the paper's examples in PyTorch, and prints JSON.")
    parser.add_argument("example", type=int, choices=sorted(EXAMPLES))
    parser.add_argument("--steps", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    print(json.dumps(asdict(train(EXAMPLES[arguments.example], arguments.steps, arguments.seed))))


if __name__ == "__main__":
    main()
