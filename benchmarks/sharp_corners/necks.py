"""What the families share: a part with one smallest section, and that section's nominal stress by the handbook."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

MODES = ("tension", "bending", "shear", "torsion")
FORCE, TORQUE = 1000.0, 10_000.0
"""N and N*mm. The model is linear, so their size does not matter."""

Entry = dict[str, Any]


@dataclass(frozen=True)
class Part:
    case: Entry
    """Its geometry, regions, supports and loads."""
    nominal: float


Family = Callable[[Random, str, float], Part]
"""Draws a part for one of MODES. The last argument scales its smallest section, and changes nothing else."""


@dataclass(frozen=True)
class Neck:
    """A section square to x, which bends about z."""

    area: float
    modulus: float
    twisting_modulus: float

    @classmethod
    def rectangle(cls, depth: float, width: float) -> "Neck":
        short, long = sorted((depth, width))
        return cls(depth * width, width * depth**2 / 6, long * short**2 / (3 + 1.8 * short / long))

    @classmethod
    def round(cls, diameter: float, bore: float = 0.0) -> "Neck":
        modulus = math.pi * (diameter**4 - bore**4) / (32 * diameter)
        return cls(math.pi * (diameter**2 - bore**2) / 4, modulus, 2 * modulus)

    def stress(self, tension: float = 0, shear: float = 0, moment: float = 0, torque: float = 0) -> float:
        """Von Mises, of the direct and bending stress with the mean shear and the torsion."""
        normal = abs(tension) / self.area + abs(moment) / self.modulus
        return math.sqrt(normal**2 + 3 * (abs(shear) / self.area + abs(torque) / self.twisting_modulus) ** 2)


def through(neck: Neck, geometry: Entry, mode: str, lever: float, length: float = 0.0, offset: float = 0.0) -> Part:
    """A part along x, clamped at its start and loaded on its end, whose neck is `length` long about the origin.

    The loads act through the origin, but for bending, which has the `lever`. `offset` is the y of the neck's centroid.
    """
    load, resultants = {
        "tension": ({"value": [FORCE, 0, 0], "at": [0, 0, 0]}, {"tension": FORCE, "moment": FORCE * offset}),
        "bending": (
            {"value": [0, FORCE, 0], "at": [lever, 0, 0]},
            {"shear": FORCE, "moment": FORCE * (lever + length / 2)},
        ),
        "shear": ({"value": [0, FORCE, 0], "at": [0, 0, 0]}, {"shear": FORCE, "moment": FORCE * length / 2}),
        "torsion": ({"type": "moment", "value": [TORQUE, 0, 0]}, {"torque": TORQUE}),
    }[mode]
    case = {
        "geometry": geometry,
        "regions": {"held": {"x": "min"}, "loaded": {"x": "max"}},
        "supports": [{"type": "fixed", "region": "held"}],
        "loads": [{"type": "force", "region": "loaded", **load}],
    }
    return Part(case, neck.stress(**resultants))


def extruded(profile: list[Any], width: float) -> Entry:
    """About z = 0."""
    return {"part": "extrude", "profile": profile, "length": width, "at": [0, 0, -width / 2]}


def mirrored(half: list[list[float]]) -> list[list[float]]:
    """The profile whose upper half this is."""
    return [*half, *([x, -y] for x, y in reversed(half))]


def turned(outline: list[list[float]]) -> Entry:
    """About x, from points of [x, radius]."""
    return {"part": "revolve", "axis": "x", "profile": [[radius, x] for x, radius in outline]}


def block(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> Entry:
    return {"part": "block", "size": [high - low for low, high in (x, y, z)], "at": [x[0], y[0], z[0]]}
