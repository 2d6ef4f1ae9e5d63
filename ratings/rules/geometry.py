"""Plane geometry for measuring and drawing sails."""

import math
from dataclasses import dataclass

from ratings.rules.numbers import exceeds


@dataclass(frozen=True)
class Shape:
    """A closed outline. Points are complex numbers in metres: real is forward, imaginary is up."""

    kind: str
    outline: tuple[complex, ...]


def is_triangle(a: float, b: float, c: float) -> bool:
    longest = max(a, b, c)
    return exceeds(a + b + c - longest, longest)


def triangle_area(a: float, b: float, c: float) -> float:
    """Heron's formula."""
    s = (a + b + c) / 2
    return math.sqrt(s * (s - a) * (s - b) * (s - c))


def angle_between(a: float, b: float, opposite: float) -> float:
    """The angle between sides a and b of a triangle, in degrees."""
    return math.degrees(math.acos((a * a + b * b - opposite * opposite) / (2 * a * b)))


def third_corner(start: complex, end: complex, from_start: float, from_end: float) -> complex:
    """The point at those distances from start and end, to the left when looking from start to end."""
    base = abs(end - start)
    along = (from_start**2 - from_end**2 + base**2) / (2 * base)
    across = math.sqrt(max(0.0, from_start**2 - along**2))
    return start + (end - start) / base * complex(along, across)


def curve(start: complex, end: complex, height: float, steps: int = 12) -> tuple[complex, ...]:
    """A parabola from start to end that bulges to the left by that height."""
    chord = end - start
    left = chord / abs(chord) * 1j
    return tuple(start + chord * (t := step / steps) + left * 4 * height * t * (1 - t) for step in range(steps + 1))
