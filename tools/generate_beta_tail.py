#!/usr/bin/env python3
"""Write reference derivatives of log I(y; a, b). Usage: generate_beta_tail.py SEED CASES FILE

Needs mpmath. Derivatives are central differences at 100 digits or more, so they share no formula
with the code under test. The tables' README describes the columns and tolerances.
"""
import random
import sys
from functools import lru_cache
from itertools import combinations_with_replacement, count, product
from pathlib import Path

from mpmath import betainc, exp, log, log1p, loggamma, mp, mpf

from generate_reference import full, phi, rough, write

STEP = mpf(10) ** -15
RELATIVE = mpf(10) ** -11
ROUNDING = mpf(10) ** -14
Moves = tuple[int, ...]


def log_near_tail(logit: mpf, a: mpf, b: mpf) -> mpf:
    """log I_y(a, b) below the mean, by the fraction of DLMF 8.17.22 and Lentz's method."""
    y, total, up, down, small = 1 / (1 + exp(-logit)), mpf(1), mpf(1), mpf(0), 1024 * mp.eps
    for k in count(1):
        m = k // 2
        term = (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) * y / ((a + k - 1) * (a + k))
        up, down = 1 + term / up, 1 / (1 + term * down)
        total *= up * down
        if k % 2 and abs(up * down - 1) < small:
            break
    return (-a * log1p(exp(-logit)) - b * log1p(exp(logit)) - log(a * total)
            - loggamma(a) - loggamma(b) + loggamma(a + b))


def rows(a: float, b: float, logit: float) -> list[dict[str, str]]:
    """Both tails at one point."""
    mp.dps = 100 + int(min(abs(logit), 750) / 2)
    lower_is_near = logit < log(mpf(a + 1) / (b + 1))

    @lru_cache(maxsize=None)
    def near(moves: Moves) -> mpf:
        u, p, q = logit + moves[0] * STEP, a * exp(moves[1] * STEP), b * exp(moves[2] * STEP)
        return log_near_tail(u, p, q) if lower_is_near else log_near_tail(-u, q, p)

    def derivative(lower: bool, *coordinates: int) -> mpf:
        total = mpf(0)
        for signs in product((1, -1), repeat=len(coordinates)):
            moves = tuple(sum(s for s, c in zip(signs, coordinates) if c == i) for i in range(3))
            value = near(moves) if lower == lower_is_near else -phi(-near(moves))
            total += (-1) ** signs.count(-1) * value
        return total / (2 * STEP) ** len(coordinates)

    def row(lower: bool) -> dict[str, str]:
        cells = {"a": repr(a), "b": repr(b), "logit": repr(logit), "lower": str(int(lower))}
        for order, name in enumerate(("value", "gradient", "hessian")):
            values, slack = [], []
            for c in combinations_with_replacement(range(3), order):
                values.append(derivative(lower, *c))
                first = derivative(lower, c[0]) if c in ((1, 1), (2, 2)) else 0
                rounded = abs(derivative(lower, 0, *c))
                if order == 2 and lower != lower_is_near:
                    rounded += abs(derivative(lower, c[0]) * derivative(lower, c[1]))
                slack.append(RELATIVE * (abs(values[-1]) + abs(first))
                             + ROUNDING * (1 + abs(logit)) * rounded)
            cells |= {name: full(*values), name + "_tol": rough(*slack)}
        return cells

    if max(a, b) < 50 and abs(logit) < 5:
        library = betainc(a, b, 0, 1 / (1 + exp(-mpf(logit))), regularized=True)
        assert abs(exp(derivative(True)) - library) < mpf(10) ** -80
    return [row(True), row(False)]


def draw_shape(rng: random.Random) -> float:
    if rng.random() < 0.25:
        return float(rng.choice([1, 1, 1, 2, 3, 5, 20]))
    low, high = rng.choice([(-1, 2), (-4, 6), (-8, 7)])
    return float(f"{10 ** rng.uniform(low, high):.3g}")


def draw_logit(rng: random.Random, a: float, b: float) -> float:
    spread = (1 / (a + 1) + 1 / (b + 1)) ** 0.5
    width = rng.choice([0.1 * spread, 2 * spread, 2 * spread, 20 * spread, 40, 1000])
    return float(f"{float(log((a + 1) / (b + 1))) + rng.uniform(-width, width):.8g}")


def main(seed: int, cases: int, path: Path) -> None:
    rng = random.Random(seed)
    table = []
    for _ in range(cases):
        a, b = draw_shape(rng), draw_shape(rng)
        table += rows(a, b, draw_logit(rng, a, b))
    write(path, table)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
