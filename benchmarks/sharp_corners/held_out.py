"""Families that were written after the method was fixed."""

import math
from dataclasses import replace
from random import Random

from necks import FORCE, TORQUE, Entry, Family, Neck, Part, block, extruded, mirrored, through, turned


def one_notch(draw: Random, mode: str, scale: float) -> Part:
    """A lopsided V from one side, so the neck is off the line of the load."""
    neck, width = scale * draw.uniform(4, 10), draw.uniform(5, 10)
    back, front, tip = draw.uniform(0.5, 4), draw.uniform(5, 12), neck - 10
    profile = [[-20, -10], [20, -10], [20, 10], [front, 10], [0, tip], [-back, 10], [-20, 10]]
    return through(Neck.rectangle(neck, width), extruded(profile, width), mode, 20, offset=tip - neck / 2)


def pin_on_a_shaft(draw: Random, mode: str, scale: float) -> Part:
    """The pin's edge is a saddle. Its load is spread over its side, so the moment falls quickly away from there."""
    diameter, length, shaft = scale * draw.uniform(7, 12), draw.uniform(8, 16), draw.uniform(24, 36)
    pin = {
        "part": "cylinder",
        "axis": "x",
        "diameter": diameter,
        "length": length + shaft / 2,
        "at": [-shaft / 2, 0, 0],
    }
    base = {"part": "cylinder", "name": "base", "diameter": shaft, "length": 36, "at": [-shaft / 2, 0, -18]}
    clear = 0.1 * length
    load, resultants = {
        "tension": ({"type": "force", "value": [FORCE, 0, 0]}, {"tension": FORCE}),
        "bending": (
            {"type": "force", "value": [0, 0, FORCE]},
            {"shear": FORCE, "moment": FORCE * (length + clear) / 2},
        ),
        "shear": ({"type": "force", "value": [0, FORCE, 0], "at": [0, 0, 0]}, {"shear": FORCE}),
        "torsion": ({"type": "moment", "value": [TORQUE, 0, 0]}, {"torque": TORQUE}),
    }[mode]
    case = {
        "geometry": {"union": [base, pin]},
        "regions": {
            "loaded": {"cylinder": diameter, "band": {"x": [clear, length]}},
            "ends": [{"z": "min"}, {"z": "max"}],
        },
        "supports": [{"type": "fixed", "region": "ends"}],
        "loads": [{"region": "loaded", **load}],
    }
    return Part(case, Neck.round(diameter).stress(**resultants))


def sheared_ring(draw: Random, mode: str, scale: float) -> Part:
    """A plug that hangs in a sleeve by a thin ring, so its smallest section is a cylinder."""
    radius, ring = draw.uniform(7, 12), scale * draw.uniform(1.5, 3)
    outline = [[-14, 0], [-14, radius], [-ring / 2, radius], [-ring / 2, 2 * radius], [14, 2 * radius], [14, radius]]
    outline += [[ring / 2, radius], [ring / 2, 0]]
    area = 2 * math.pi * radius * ring
    # A moment shears the ring along its axis as a cosine; a side load pulls it as one, and shears it as a sine.
    nominal = {
        "tension": math.sqrt(3) * FORCE / area,
        "bending": math.sqrt(3) * 2 * FORCE * 30 / (area * radius),
        "shear": math.sqrt(3) * FORCE / area,
        "torsion": math.sqrt(3) * TORQUE / (area * radius),
    }[mode]
    return replace(through(Neck(1, 1, 1), turned(outline), mode, 30), nominal=nominal)


def hexagon_neck(draw: Random, mode: str, scale: float) -> Part:
    side, length = scale * draw.uniform(3, 6), draw.uniform(0.5, 4)
    corners = [[side * math.cos(k * math.pi / 3), side * math.sin(k * math.pi / 3)] for k in range(6)]
    neck = {"part": "extrude", "axis": "x", "profile": corners, "length": length, "at": [-length / 2, 0, 0]}
    ends = [
        {"part": "cylinder", "axis": "x", "diameter": 22, "length": 14, "at": [x, 0, 0]}
        for x in (-14 - length / 2, length / 2)
    ]
    section = Neck(1.5 * math.sqrt(3) * side**2, 5 * math.sqrt(3) / 16 * side**3, 0.977 * side**3)
    return through(section, {"union": [neck, *ends]}, mode, 14, length=length)


def corner_overlap(draw: Random, mode: str, scale: float) -> Part:
    """Two blocks that share only a corner of their ends."""
    depth, width = scale * draw.uniform(3, 6), draw.uniform(4, 8)
    one, other = block((-14, 0), (-16, depth / 2), (-16, width / 2)), block((0, 14), (-depth / 2, 16), (-width / 2, 16))
    return through(Neck.rectangle(depth, width), {"union": [one, other]}, mode, 14)


def bonded_washer(draw: Random, mode: str, scale: float) -> Part:
    """Two blocks that are bonded together by a washer of a softer metal."""
    diameter, thickness = scale * draw.uniform(8, 14), draw.uniform(0.5, 2)
    washer = {
        "part": "tube",
        "name": "washer",
        "axis": "x",
        "diameter": diameter,
        "bore": 0.4 * diameter,
        "length": thickness,
    }
    span = (-12, 12)
    blocks = [block((-12, -thickness / 2), span, span), block((thickness / 2, 16), span, span)]
    geometry = {"assembly": [*blocks, washer | {"at": [-thickness / 2, 0, 0]}]}
    part = through(Neck.round(diameter, 0.4 * diameter), geometry, mode, 16, length=thickness)
    return replace(part, case=part.case | {"bodies": [{"name": "washer", "material": {"E": "100 GPa", "nu": 0.34}}]})


def skew_groove(draw: Random, mode: str, scale: float) -> Part:
    """A ring groove with square corners in a round bar, lying along none of the axes."""
    neck, end = scale * draw.uniform(6, 12), draw.uniform(0.4, 1.5)
    outline = [[-16, 0], [-16, 10], [-end, 10], [-end, neck / 2], [end, neck / 2], [end, 10], [16, 10], [16, 0]]
    part = through(Neck.round(neck), turned(outline), mode, 16, length=2 * end)
    pitch, yaw = draw.uniform(0.2, 1.2), draw.uniform(0.2, 1.2)

    def skewed(vector: list[float]) -> list[float]:
        x, y, z = vector
        x, z = x * math.cos(pitch) + z * math.sin(pitch), z * math.cos(pitch) - x * math.sin(pitch)
        return [x * math.cos(yaw) - y * math.sin(yaw), x * math.sin(yaw) + y * math.cos(yaw), z]

    (load,) = part.case["loads"]
    case = {
        "geometry": part.case["geometry"] | {"rotate": [0, f"{pitch} rad", f"{yaw} rad"]},
        "regions": {"held": {"near": skewed([-16, 0, 0])}, "loaded": {"near": skewed([16, 0, 0])}},
        "loads": [load | {key: skewed(load[key]) for key in ("value", "at") if key in load}],
    }
    return replace(part, case=part.case | case)


def triangular_neck(draw: Random, mode: str, scale: float) -> Part:
    side, length = scale * draw.uniform(7, 12), draw.uniform(0.5, 4)
    corners = [[side / math.sqrt(3) * f(k * 2 * math.pi / 3) for f in (math.cos, math.sin)] for k in range(3)]
    neck = {"part": "extrude", "axis": "x", "profile": corners, "length": length, "at": [-length / 2, 0, 0]}
    span = (-11, 11)
    ends = [block((-12, -length / 2), span, span), block((length / 2, 14), span, span)]
    section = Neck(math.sqrt(3) / 4 * side**2, side**3 / 32, side**3 / 20)
    return through(section, {"union": [neck, *ends]}, mode, 14, length=length)


def notched_all_round(draw: Random, mode: str, scale: float) -> Part:
    """A square bar with a V in each of its four sides."""
    depth, width, mouth = scale * draw.uniform(3, 7), draw.uniform(4, 8), draw.uniform(3, 8)

    def notched(neck: float) -> Entry:
        return extruded(mirrored([[-18, 9], [-mouth, 9], [0, neck / 2], [mouth, 9], [18, 9]]), 30)

    across = {"union": [notched(width)], "rotate": ["90 deg", 0, 0]}
    return through(Neck.rectangle(depth, width), {"intersect": [notched(depth), across]}, mode, 18)


FAMILIES: list[Family] = [
    one_notch,
    pin_on_a_shaft,
    sheared_ring,
    hexagon_neck,
    corner_overlap,
    bonded_washer,
    skew_groove,
    triangular_neck,
    notched_all_round,
]
