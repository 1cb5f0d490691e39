"""Solves the capacitor's map, w = 1 + z + e^z. `rip.native` compiles and loads it; do not import this module.

A kernel cannot call the C library, so it has its own root, logarithm and exponential.
"""

import math

from rip.native.build import F64, helper, kernel
from rip.native.vectors import square_root

_NEAR_AN_END = 4  # within this of a plate's end, its series is the best first guess
_STEPS = 3  # of Halley's method, each of which triples the digits that are right
_HALVINGS, _TERMS = 7, 9
_NEGLIGIBLE = -40.0  # e to this is lost in rounding
_LOG_2 = math.log(2)


@helper
def squared_size(z: complex) -> float:
    return z.real**2 + z.imag**2


@helper
def quotient(a: complex, b: complex) -> complex:
    """0 if both are."""
    product, scale = a * b.conjugate(), 1 / (squared_size(b) + 1e-300)
    return complex(product.real * scale, product.imag * scale)


@helper
def root(z: complex) -> complex:
    """The square root whose real part is not negative."""
    larger = square_root((square_root(squared_size(z)) + abs(z.real)) / 2)
    smaller = abs(z.imag) / (2 * larger + 1e-300)
    x, y = (larger, smaller) if z.real >= 0 else (smaller, larger)
    return complex(x, y if z.imag >= 0 else -y)


@helper
def rough_log(z: complex) -> complex:
    """To about 0.03, if |z| is at least 1."""
    halvings = 0
    while 4 < squared_size(z) < math.inf:
        z, halvings = complex(z.real / 2, z.imag / 2), halvings + 1
    fourth_root = root(root(z))
    t = quotient(fourth_root - 1, fourth_root + 1)
    return halvings * _LOG_2 + t * (8 + t * t * (8 / 3))


@helper
def exp(x: float, y: float) -> complex:
    """Of x + iy: the series for a small share of it, less 1 to keep its precision, and then squaring."""
    small = complex(max(x, _NEGLIGIBLE) / 2**_HALVINGS, y / 2**_HALVINGS)
    total = 0j
    for term in range(_TERMS, 0, -1):
        total = complex((total.real + 1) * (1 / term), total.imag * (1 / term)) * small
    for _ in range(_HALVINGS):
        total *= complex(total.real + 2, total.imag)
    return total + 1


@helper
def first_guess(w: complex) -> complex:
    """For w in the upper half. Outside the plates e^z is nearly all of it, and between them it is slight."""
    from_end = w - 1j * math.pi
    if squared_size(from_end) < _NEAR_AN_END**2:
        t = -1j * root(2 * from_end)
        return 1j * math.pi + t * (1 + t * (t * (1 / 36) - 1 / 6))
    if w.real > 0 or w.imag > math.pi:
        log = rough_log(w - 1)
        return log - quotient(log, w - 1)
    return w - 1


@kernel
def solve(x: F64, y: F64, u: F64, v: F64, count: int) -> int:
    """Finds each z = x + iy, with y from 0 to pi, for a w = u + iv whose v is not negative."""
    for i in range(count):
        guess = first_guess(complex(u[i], v[i]))
        x[i], y[i] = guess.real, guess.imag
    for _ in range(_STEPS):
        for i in range(count):
            power = exp(x[i], y[i])
            miss, slope = complex(1 + x[i] - u[i], y[i] - v[i]) + power, 1 + power
            step = quotient(miss * slope, slope * slope - 0.5 * miss * power)
            x[i] -= step.real
            y[i] -= step.imag
    return 0
