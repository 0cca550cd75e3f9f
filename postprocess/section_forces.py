"""The user's own sections: what crosses each, and its linearised stress."""

from dataclasses import replace

import numpy as np

from fea.cut_geometry import CUT
from fea.cut_mesh import CutMesh
from fea.cuts import Loaded, summed
from fea.dimensions import Floats
from fea.errors import ModelError
from fea.invariants import von_mises
from fea.linearised import Linearised, tensor
from fea.sections import Section
from fea.tractions import Grip
from geometry.bodies import answers_to, suggestion
from geometry.tet10 import unit
from postprocess.analysis import Setting
from postprocess.critical_cuts import WITHIN_DOUBT
from postprocess.hot_spots import Stresses, loaded_by
from postprocess.readings import SMALL, Contest, Reading, Readings, vector

IN_PLANE = 2e-5
"""A node within this share of the part's size lies in the plane, so that a rounded figure still names a shoulder."""
OUTLINE = 180
"""Points round a section at which its stress is read."""
SLICING = 2e-4
"""The relative error of dividing a curved or loaded element between the two sides of a plane."""
RULES = {
    "membrane": "Von Mises stress of the section's mean stresses, and never less than of those that cross it.",
    "membrane_bending": "Only stresses that cross the section are bent; those in its plane count by their mean.",
}


def _elements(name: str, section: Section, setting: Setting) -> np.ndarray:
    """Which elements the section may cut."""
    names = setting.mesh.body_names
    chosen = [section.body is None or answers_to(body, section.body) for body in names]
    if not any(chosen):
        hint = suggestion(str(section.body), names)
        raise ModelError(f'Section "{name}": there is no body "{section.body}". {hint}', ("sections", name))
    return np.array(chosen)[setting.mesh.tet_body]


def _plane(section: Section, points: Floats) -> tuple[Floats, Floats]:
    """A point of the plane near the material, and a right-handed frame whose first axis is the normal."""
    if section.at is not None and section.normal is not None:
        normal = unit(np.array(section.normal) / np.abs(section.normal).max())
        level = float(normal @ section.at)
    else:
        ((axis, given),) = [(k, at) for k, at in enumerate((section.x, section.y, section.z)) if at is not None]
        normal, ends = np.eye(3)[axis], {"min": points[:, axis].min(), "max": points[:, axis].max()}
        level = ends[given] if isinstance(given, str) else given
    centre, second = points.mean(axis=0), unit(np.cross(normal, np.eye(3)[np.argmin(abs(normal))]))
    return centre + (level - centre @ normal) * normal, np.array([normal, second, np.cross(normal, second)])


def _sums(loaded: Loaded, cut: np.ndarray, inside: np.ndarray, offs: Floats) -> Linearised:
    """Through the material, and over any joint in the plane. A plane that only touches the part cuts its end face."""
    mesh = loaded.grip.mesh
    of_cells, facing = offs[mesh.sides.cells], mesh.skin_normals @ cut["frame"][0, :3]
    crossed = np.flatnonzero(inside & (of_cells.max(axis=1) >= 0) & (of_cells.min(axis=1) <= 0))
    lying = inside[mesh.skin_owners[:, 0]] & ~offs[mesh.skin].any(axis=1)
    between = np.isin(mesh.sides.node[mesh.skin[:, 3:]], mesh.sides.node[mesh.skin[lying & (facing > 0), 3:]]).all(
        axis=1
    )
    joints = np.flatnonzero(lying & mesh.joints & between & (facing < 0))
    sums = summed(loaded, cut, np.append(crossed, -1)[None], np.array([False]), OUTLINE)
    if len(skin := joints if sums.area.any() or len(joints) else np.flatnonzero(lying)):
        summed(loaded, cut, np.append(skin, -1)[None], np.array([True]), OUTLINE, sums)
    return Linearised(
        sums._replace(mirrors=np.zeros_like(sums.mirrors)), is_strip=np.array([False]), alone=np.array([True])
    )


def _is_free_body(grip: Grip, inside: np.ndarray, offs: Floats) -> bool:
    """Whether all the supports lie on one side, so that statics alone says what crosses."""
    held = np.concatenate([[0.0], *(offs[patch.nodes] for patch in grip.restraints.patches)])
    return bool(inside.all() and (held.max() <= 0 or held.min() >= 0))


def _largest(crossing: Floats, with_own: Floats) -> tuple[float, int, float]:
    """The larger von Mises stress of the two; where; and the share of it that comes from within the plane."""
    alone, both = von_mises(crossing), np.maximum(von_mises(crossing), von_mises(with_own))
    best = int(np.argmax(both))
    return float(both[best]), best, float(np.sqrt(1 - (alone[best] / both[best]) ** 2)) if both[best] else 0.0


def across(name: str, section: Section, stresses: Stresses, floor: float) -> Readings:
    """`floor` is the part's largest stress."""
    setting, response, loaded = stresses.gauges.setting, stresses.response, stresses.loaded
    inside = _elements(name, section, setting)
    if not inside.all():
        grip = Grip(CutMesh.of_parts(setting.solid, 2 * setting.solid.tet_material + inside), setting.restraints)
        loaded = loaded_by(grip, setting, stresses.case, response)
    own = setting.mesh.nodes[np.unique(setting.mesh.tets[inside])]
    (origin, frame), cut = _plane(section, own), np.zeros(1, CUT)
    cut["origin"], cut["frame"], cut["half_width"], cut["reach"] = origin, frame.ravel(), np.inf, np.inf
    cut["tolerance"] = cut["skin_tolerance"] = tolerance = IN_PLANE * np.linalg.norm(setting.mesh.extent)
    offs = (loaded.grip.mesh.points - origin) @ frame[0]
    offs *= abs(offs) > tolerance
    found = _sums(loaded, cut, inside, offs)
    if not found.area[0] > tolerance**2:
        low, high, level = (own @ frame[0]).min(), (own @ frame[0]).max(), origin @ frame[0]
        raise ModelError(
            f'Section "{name}" cuts no material. Along its normal it lies at {level:.5g} mm, and '
            f"{'the part' if inside.all() else 'that body'} spans {low:.5g} to {high:.5g} mm. Move it on to the part.",
            ("sections", name),
        )
    spread = None if _is_free_body(loaded.grip, inside, offs) else response.energy_error
    at_centroid, area = vector(origin + found.centroid[0] @ frame[1:], 6), float(found.area[0])
    force, moment, size = found.force[0] @ frame, found.moment[0] @ frame, np.sqrt(found.inertia[0].trace() / area)
    typical = max(np.linalg.norm(force), np.linalg.norm(moment) / size)
    for kind, unit_, values, least in (("force", "N", force, typical), ("moment", "N*mm", moment, typical * size)):
        scale = float(max(np.linalg.norm(values), 1e-3 * least, 1e-6 * floor * area))
        for axis, value in zip("xyz", values, strict=True):
            reading = Reading(float(value), unit_, scale, SLICING * scale, spread, at=at_centroid)
            yield f"{kind}_{axis}", reading
    outline = found.sums.outline[0, :, 1:]
    parts, within = found.crossing(np.zeros(OUTLINE, dtype=int), outline), found.within
    crossed = np.flatnonzero(inside & (np.ptp(np.sign(offs[loaded.grip.mesh.sides.cells]), axis=1) > 0))
    for key, normal, shear in (
        ("membrane", parts.membrane, parts.shear),
        ("membrane_bending", parts.membrane + parts.bending, parts.shear + parts.twist),
    ):
        value, best, own_share = _largest(tensor(normal, shear), tensor(normal, shear, within))
        doubts = WITHIN_DOUBT * own_share * response.smoothed.misfit[crossed]
        sizes, centres = setting.element_sizes[crossed], setting.centres[crossed]
        contest = Contest(centres, sizes, doubts, np.zeros(len(crossed)), origin, stresses, 0.0)
        doubt = SLICING * value + WITHIN_DOUBT * own_share * float(found.misfit[0])
        reading = Reading(
            value, "MPa", max(value, SMALL * floor), doubt, spread, contest, at=at_centroid, note=RULES[key]
        )
        yield key, reading if key == "membrane" else replace(reading, at=vector(origin + outline[best] @ frame[1:], 6))
