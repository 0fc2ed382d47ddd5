#!/usr/bin/env python3
"""Write reference moments of the GKw family. Usage: generate_moments.py SEED CASES FILE [REGIME...]

Needs mpmath. Raw moments are integrated over the logit of the beta variate by adaptive
Gauss-Legendre panels at 40 digits, a rule that the code under test does not use. Each run checks
it against the closed forms of two sub-families. The tables' README describes the columns.
"""
import random
import sys
from functools import lru_cache
from itertools import product
from pathlib import Path

from mpmath import beta, exp, expm1, log, log1p, mp, mpf, sqrt
from mpmath.calculus.quadrature import GaussLegendre

from generate_reference import Theta, full, log_beta, phi, write

mp.dps = 40
RULE = GaussLegendre(mp).calc_nodes(3, mp.prec)
AGREEMENT = mpf(10) ** -24
RANGES = {"usual": (-0.5, 1), "promised": (-1, 3), "wide": (-3, 6), "far": (-9, 12)}
Sums = list[mpf]


def link(t: mpf) -> mpf:
    """phi, with a limit that keeps exponents small and changes no x that a double can hold."""
    return phi(min(t, mpf(10) ** 30))


def raw_moments(theta: Theta, mirrored: bool) -> Sums:
    """E x^k for k = 0 to 4, or those of 1 - x."""
    alpha, beta_, a, b, lam = *theta[:3], theta[3] + 1, theta[4]

    def integrand(u: mpf) -> Sums:
        t = max(-u, 0) + log1p(exp(-min(abs(u), mpf(10) ** 30)))
        t0 = min(link(link(t / lam) / beta_) / alpha, mpf(10) ** 30)
        x = -expm1(-t0) if mirrored else exp(-t0)
        density = exp(-a * t - b * (t + u) - log_beta(a, b))
        return [density * x ** k for k in range(5)]

    @lru_cache(maxsize=None)
    def panel(low: mpf, high: mpf) -> Sums:
        half = (high - low) / 2
        terms = [[half * w * f for f in integrand(low + half * (1 + s))] for s, w in RULE]
        return [sum(column) for column in zip(*terms)]

    # Panels double in width outwards, until the probability beyond is below exp(-1600).
    centre = log((a + 1) / (b + 1))
    edges: list[mpf] = []
    for side in (-1, 1):
        width = 2 * sqrt(1 / (a + 1) + 1 / (b + 1))
        while not edges or side * (edges[-1] - centre) < 0 or integrand(edges[-1])[0] > exp(-1600):
            edges.append(centre + side * width)
            width *= 2
    edges.sort()
    active, done = list(zip(edges, edges[1:])), [mpf(0)] * 5
    while active:
        total = [d + sum(panel(*p)[k] for p in active) for k, d in enumerate(done)]
        halved = []
        for low, high in active:
            whole, halves = panel(low, high), [(low, (low + high) / 2), ((low + high) / 2, high)]
            if any(w > t * AGREEMENT ** 2 for w, t in zip(whole, total)):
                fine = [p + q for p, q in zip(*(panel(*half) for half in halves))]
                if any(abs(f - w) > AGREEMENT * max(t, exp(-1600))
                       for f, w, t in zip(fine, whole, total)):
                    halved += halves
                else:
                    done = [d + f for d, f in zip(done, fine)]
        active = halved
    assert abs(done[0] - 1) < mpf(10) ** -20, theta
    return [d / done[0] for d in done]


def row(regime: str, values: list[float]) -> dict[str, str]:
    theta = tuple(map(mpf, values))
    middle = log1p((theta[3] + 1) / theta[2])
    mirrored = link(link(middle / theta[4]) / theta[1]) / theta[0] < log(2)
    m = raw_moments(theta, mirrored)
    if m[1] > 0.99:
        mirrored = not mirrored
        m = raw_moments(theta, mirrored)
    variance = m[2] - m[1] ** 2
    if variance < exp(-750):
        variance, skewness, kurtosis = 0, mp.nan, mp.nan
    else:
        skewness = (m[3] - 3 * m[1] * m[2] + 2 * m[1] ** 3) / variance ** 1.5
        fourth = m[4] - 4 * m[1] * m[3] + 6 * m[1] ** 2 * m[2] - 3 * m[1] ** 4
        kurtosis = fourth / variance ** 2 - 3
    results = {"mean": 1 - m[1] if mirrored else m[1], "complement": m[1] if mirrored else 1 - m[1],
               "variance": variance, "skewness": -skewness if mirrored else skewness,
               "kurtosis": kurtosis}
    return ({"regime": regime, "par": " ".join(map(repr, values))}
            | {name: full(value).replace("nan", "NaN").replace("inf", "Infinity")
               for name, value in results.items()})


def check_closed_forms() -> None:
    small, large = mpf("0.1"), mpf(1000)
    kumaraswamy = raw_moments((small, large, mpf(1), mpf(0), mpf(1)), False)
    mcdonald = raw_moments((mpf(1), mpf(1), small, large, small), False)
    for k in range(5):
        assert abs(kumaraswamy[k] / (large * beta(1 + k / small, large)) - 1) < AGREEMENT
        exact = beta(small + k / small, large + 1) / beta(small, large + 1)
        assert abs(mcdonald[k] / exact - 1) < AGREEMENT


def draw(rng: random.Random, regime: str) -> list[float]:
    values = [float(f"{10 ** rng.uniform(*RANGES[regime]):.3g}") for _ in range(5)]
    if regime in ("wide", "far"):
        values[3] -= 1
    return [neutral if rng.random() < 0.15 else value
            for value, neutral in zip(values, (1.0, 1.0, 1.0, 0.0, 1.0))]


def main(seed: int, cases: int, path: Path, regimes: list[str]) -> None:
    check_closed_forms()
    rng = random.Random(seed)
    table = []
    for regime in regimes:
        points = ([list(corner) for corner in product((0.1, 1000.0), repeat=5)]
                  if regime == "corner" else [draw(rng, regime) for _ in range(cases)])
        table += [row(regime, values) for values in points]
    write(path, table)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]), sys.argv[4:] or ["corner", *RANGES])
