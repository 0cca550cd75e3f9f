"""The families on which the method was worked out."""

import math
from dataclasses import replace
from random import Random

from necks import FORCE, TORQUE, Family, Neck, Part, block, extruded, mirrored, through, turned


def v_notches(draw: Random, mode: str, scale: float) -> Part:
    neck, slope, width = scale * draw.uniform(2, 7), math.tan(math.radians(draw.uniform(20, 55))), draw.uniform(4, 9)
    mouth = slope * (10 - neck / 2)
    half = [[-22, 10], [-mouth, 10], [0, neck / 2], [mouth, 10], [22, 10]]
    return through(Neck.rectangle(neck, width), extruded(mirrored(half), width), mode, 22)


def square_slots(draw: Random, mode: str, scale: float) -> Part:
    neck, end, width = scale * draw.uniform(2, 7), draw.uniform(0.3, 2.5), draw.uniform(4, 9)
    half = [[-18, 10], [-end, 10], [-end, neck / 2], [end, neck / 2], [end, 10], [18, 10]]
    return through(Neck.rectangle(neck, width), extruded(mirrored(half), width), mode, 18, length=2 * end)


def undercut_stud(draw: Random, mode: str, scale: float) -> Part:
    neck, slope = scale * draw.uniform(5, 11), math.tan(math.radians(draw.uniform(20, 50)))
    outline = [[-12, 0], [-12, 14], [0, 14], [0, neck / 2], [(8 - neck / 2) / slope, 8], [25, 8], [25, 0]]
    return through(Neck.round(neck), turned(outline), mode, 25)


def dovetail(draw: Random, mode: str, scale: float) -> Part:
    neck, rise, width = scale * draw.uniform(3, 8), draw.uniform(6, 14), draw.uniform(5, 12)
    half = [[-12, 18], [0, 18], [0, neck / 2], [rise, 10], [22, 10]]
    return through(Neck.rectangle(neck, width), extruded(mirrored(half), width), mode, 22)


def overlap(draw: Random, mode: str, scale: float) -> Part:
    """Two blocks that share a strip of their ends."""
    lap, width = scale * draw.uniform(2, 5), draw.uniform(5, 12)
    across = (-width / 2, width / 2)
    blocks = [block((-15, 0), (-20, lap / 2), across), block((0, 15), (-lap / 2, 20), across)]
    return through(Neck.rectangle(lap, width), {"assembly": blocks}, mode, 15)


def loaded_stub(draw: Random, mode: str, scale: float) -> Part:
    """A trunnion with its load spread all over its side."""
    diameter, length = scale * draw.uniform(8, 16), draw.uniform(10, 24)
    steps = [{"diameter": 36, "length": 15}, {"diameter": diameter, "length": length}]
    load, resultants = {
        "tension": ({"type": "force", "value": [FORCE, 0, 0]}, {"tension": FORCE}),
        "bending": ({"type": "bearing", "value": [0, FORCE, 0]}, {"shear": FORCE, "moment": FORCE * length / 2}),
        "shear": ({"type": "force", "value": [0, FORCE, 0]}, {"shear": FORCE, "moment": FORCE * length / 2}),
        "torsion": ({"type": "moment", "value": [TORQUE, 0, 0]}, {"torque": TORQUE}),
    }[mode]
    case = {
        "geometry": {"part": "shaft", "steps": steps},
        "supports": [{"type": "fixed", "region": "start"}],
        "loads": [{"region": "step_2", **load}],
    }
    return Part(case, Neck.round(diameter).stress(**resultants))


def narrow_support(draw: Random, mode: str, scale: float) -> Part:
    strip, width = scale * draw.uniform(2.5, 7), draw.uniform(5, 12)
    part = through(Neck.rectangle(strip, width), block((0, 18), (-15, 15), (-width / 2, width / 2)), mode, 18)
    held = {"x": "min", "band": {"y": [-strip / 2, strip / 2]}}
    return replace(part, case=part.case | {"regions": {"held": held, "loaded": {"x": "max"}}})


def fillet_welds(draw: Random, mode: str, scale: float) -> Part:
    """A plate that stands clear of its base on two welds. The handbook lays each throat flat, on the plate's face."""
    leg, gap, plate, width = (
        scale * draw.uniform(3, 4.5),
        draw.uniform(0.3, 0.8),
        draw.uniform(16, 22),
        draw.uniform(12, 24),
    )
    side, throat, across = plate / 2, leg / math.sqrt(2), (-width / 2, width / 2)
    welds = [extruded([[0, s * side], [leg + gap, s * side], [0, s * (side + leg + gap)]], width) for s in (1, -1)]
    geometry = {
        "union": [
            block((-14, 0), (-24, 24), across),
            block((gap, 8 if mode == "shear" else 30), (-side, side), across),
            *welds,
        ]
    }
    arm, area = side + leg / 4, 2 * throat * width
    # A load square to a weld meets its throat at 45°, half as tension and half as shear: √2 times the mean stress.
    nominal = {
        "tension": math.sqrt(2) * FORCE / area,
        "bending": math.sqrt(2) * math.hypot(FORCE * 30 / arm, FORCE) / area,
        "shear": math.sqrt(2) * FORCE / area,
        "torsion": math.sqrt(2 * width**2 / 4 + 3 * arm**2) * TORQUE / (area * (arm**2 + width**2 / 12)),
    }[mode]
    return replace(through(Neck(1, 1, 1), geometry, mode, 30), nominal=nominal)


def grooved_tube(draw: Random, mode: str, scale: float) -> Part:
    bore, wall, mouth = draw.uniform(10, 20), scale * draw.uniform(1.2, 2.5), draw.uniform(2, 5)
    inner, outer = bore / 2, bore / 2 + 6
    outline = [[-20, inner], [-20, outer], [-mouth, outer], [0, inner + wall], [mouth, outer], [20, outer], [20, inner]]
    return through(Neck.round(bore + 2 * wall, bore), turned(outline), mode, 20)


FAMILIES: list[Family] = [
    v_notches,
    square_slots,
    undercut_stud,
    dovetail,
    overlap,
    loaded_stub,
    narrow_support,
    fillet_welds,
    grooved_tube,
]
