"""The stresses that are judged: those at the nodes outside singular zones, and the structural stress of each path."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from fea.dimensions import Floats, Indices
from fea.invariants import principal, von_mises
from fea.materials import Material
from fea.patch import Patch
from fea.supports import Restraint
from geometry.mesh import Mesh
from geometry.singular_edges import Boundary, Hold, Kind
from geometry.singular_paths import NEAR, Paths
from geometry.singularities import Singularities
from geometry.surface import shapes
from postprocess.analysis import Response, Setting

WEIGHTS = np.array([1, -NEAR]) / (1 - NEAR)
"""Of the near and the far reading, in a straight line to the edge: 1.67 and −0.67."""
STRESS_DOUBT = 0.6
"""The likely error of a recovered stress, as a share of the misfit of the elements round it."""
POLLUTION = 0.5
"""Scales the error that reaches a gauge from the elements further off."""
CORNER_POWER = 0.45
"""Stress rises as r to the minus this toward a square corner: what a mesh too coarse for a path may be missing."""

Measure = Callable[[Floats, Indices], Floats]
"""Stresses and the material at each in, one number for each out."""


def _hold(patch: Patch, restraint: Restraint) -> Indices:
    """How the support holds each of its triangles."""
    spread = np.zeros((len(patch.mesh_nodes), 3, 3))
    np.add.at(spread, restraint.nodes, restraint.directions[:, :, None] * restraint.directions[:, None])
    held = spread[patch.cells[:, 3:]]
    normal = patch.normals.mean(axis=1)
    across = np.einsum("ki,kaij,kj->ka", normal, held, normal) / np.sum(normal**2, axis=1, keepdims=True)
    only_across = (across > 0.9 * np.einsum("kaii->ka", held)).any(axis=1)
    return np.where(only_across, Hold.SLIDING, Hold.RIGID)


def boundary(setting: Setting) -> Boundary:
    mesh, study = setting.mesh, setting.study
    hold, traction = np.zeros(len(mesh.triangles), dtype=int), setting.apart[mesh.tet_body[mesh.triangle_owners[:, 0]]]
    lines, points = [np.empty(0, dtype=int)], [np.empty(0, dtype=int)]
    acting = [(s.region, r) for s, r in zip(study.supports, setting.restraints.each, strict=True)]
    for name, restraint in [*acting, *((load.region, None) for load in study.surface_loads)]:
        region, patch = mesh.regions[name], setting.patches[name]
        lines.append(region.edges[:, 2])
        points.append(region.points)
        if patch.dimension == 2 and restraint is not None and len(restraint.nodes):
            hold[region.triangles] = np.maximum(hold[region.triangles], _hold(patch, restraint))
        else:
            traction = 2 * np.unique(traction, return_inverse=True)[1]
            traction[region.triangles] += 1
    constants = [(m.modulus, m.poisson, m.expansion or 0) for m in setting.solid.materials]
    elasticity = np.array([constants.index(one) for one in constants])[setting.solid.tet_material]
    return Boundary(hold, traction, elasticity, np.concatenate(lines), np.concatenate(points))


def singularities_of(setting: Setting) -> Singularities:
    return Singularities.find(setting.mesh, boundary(setting))


def utilisation(materials: tuple[Material, ...]) -> Measure | None:
    """Stress over strength: von Mises over yield, or for a brittle material Coulomb and Mohr's sum of principals."""
    if any(not material.brittle and material.yield_strength is None for material in materials):
        return None
    brittle = np.array([material.brittle for material in materials])
    tensile = np.array([m.tensile_strength if m.brittle else m.yield_strength for m in materials], dtype=float)
    compressive = np.array([m.compressive_strength or t for m, t in zip(materials, tensile, strict=True)])

    def measure(stress: Floats, material: Indices) -> Floats:
        ductile = von_mises(stress) / tensile[material]
        if not brittle.any():
            return ductile
        greatest, least = principal(stress)
        mohr = np.maximum(greatest, 0) / tensile[material] + np.maximum(-least, 0) / compressive[material]
        return np.where(brittle[material], mohr, ductile)

    return measure


@dataclass(frozen=True)
class Gauges:
    """Where stress is read on one mesh. The first gauges are its points; the rest are the usable paths."""

    setting: Setting
    singularities: Singularities

    @cached_property
    def paths(self) -> Paths:
        return self.singularities.paths[self.singularities.paths.usable]

    @cached_property
    def hidden(self) -> np.ndarray:
        return self.singularities.excluded(self.setting.mesh)[self.setting.sides.node]

    @cached_property
    def sinking(self) -> np.ndarray:
        """The elements at a line or point that carries force, whose strain energy has no limit."""
        mesh = self.setting.mesh
        return self.singularities.near_pinpoints(mesh.nodes)[mesh.tets].max(axis=1)

    @cached_property
    def on_line_supports(self) -> np.ndarray:
        """Which paths start on a line that is a support."""
        lines = [self.setting.patches[name].points.reshape(-1, 3) for name in self.setting.pinpoint_supports]
        if not lines or not len(self.paths):
            return np.zeros(len(self.paths), dtype=bool)
        gaps, _ = cKDTree(np.vstack(lines)).query(self.paths.start)
        return (self.paths.kind == Kind.LINE) & np.isin(self.paths.place, self.paths.place[gaps < self.paths.spacing])

    @property
    def point_count(self) -> int:
        return len(self.setting.sides.node)

    @cached_property
    def _stencils(self) -> tuple[Indices, Floats]:
        """(2, paths, 6) points and weights that interpolate the near and the far reading."""
        mesh: Mesh = self.setting.mesh
        if not len(self.paths):
            return np.empty((2, 0, 6), dtype=int), np.empty((2, 0, 6))
        outer = np.flatnonzero(mesh.triangle_owners[:, 1] < 0)
        spots = self.singularities.skin(mesh).nearest(np.vstack([self.paths.near, self.paths.far]))
        nodes, owners = mesh.triangles[outer[spots.triangle]], mesh.triangle_owners[outer[spots.triangle], 0]
        corner = np.argmax(mesh.tets[owners, None, :] == nodes[:, :, None], axis=2)
        points = self.setting.sides.cells[owners[:, None], corner]
        return points.reshape(2, -1, 6), shapes(spots.local).reshape(2, -1, 6)

    def along_paths(self, of_points: Floats) -> Floats:
        """(2, paths, ...) a field at the near and the far reading."""
        points, weights = self._stencils
        return np.einsum("rpa,rpa...->rp...", weights, of_points[points])

    @cached_property
    def positions(self) -> Floats:
        return np.vstack([self.setting.mesh.nodes[self.setting.sides.node], self.paths.start])

    @cached_property
    def materials(self) -> Indices:
        of_points = self.setting.sides.material
        return np.concatenate([of_points, of_points[self._stencils[0][0, :, 0]]])

    @cached_property
    def point_sizes(self) -> Floats:
        return self.setting.at_points(self.setting.element_sizes)

    @cached_property
    def path_sizes(self) -> Floats:
        """(2, paths) the element size at each reading."""
        return self.point_sizes[self._stencils[0]].mean(axis=2)

    @cached_property
    def everywhere(self) -> Indices:
        return np.flatnonzero(np.concatenate([~self.hidden, np.ones(len(self.paths), dtype=bool)]))

    def prepared(self) -> "Gauges":
        """With all that depends on the mesh alone worked out."""
        _ = self.everywhere, self.materials, self.path_sizes
        return self

    def of_region(self, name: str) -> Indices:
        """The region's own gauges; for a support, an edge or a point, also those of the paths that leave it."""
        mesh, patch = self.setting.mesh, self.setting.patches[name]
        faces = np.unique(mesh.triangle_face[mesh.regions[name].triangles])
        points = np.flatnonzero(np.isin(self.setting.sides.node, patch.nodes))
        mine = np.isin(self.paths.face, faces)
        if any(support.region == name for support in self.setting.study.supports):
            mine |= np.isin(self.paths.across, faces)
        if not mine.any() and self.hidden[points].any():
            mine[self.paths_near(self.positions[points[self.hidden[points]]])] = True
        return np.concatenate([points[~self.hidden[points]], self.point_count + np.flatnonzero(mine)])

    def paths_near(self, positions: Floats) -> Indices:
        return np.unique(cKDTree(self.paths.start).query(positions, k=min(4, len(self.paths)))[1])


@dataclass(frozen=True)
class Stresses:
    """One load case's stress at every gauge."""

    gauges: Gauges
    response: Response

    @cached_property
    def _readings(self) -> Floats:
        """(3, paths, 6) extrapolated, near and far."""
        read = self.gauges.along_paths(self.response.smoothed.stress)
        return np.concatenate([np.tensordot(WEIGHTS, read, 1)[None], read])

    def structural(self, path: int) -> Floats:
        return self._readings[np.argmax(von_mises(self._readings[:, path])), path]

    def measured(self, measure: Measure) -> Floats:
        """A path counts with the greatest of its three stresses, so nothing is gained where stress falls inward."""
        count, materials = self.gauges.point_count, self.gauges.materials
        at_paths = np.max([measure(stress, materials[count:]) for stress in self._readings], axis=0)
        return np.concatenate([measure(self.response.smoothed.stress, materials[:count]), at_paths])

    @cached_property
    def _sources(self) -> Floats:
        setting = self.gauges.setting
        return POLLUTION * setting.solid.volumes.sum(axis=1) * self.response.smoothed.misfit * setting.element_sizes**2

    def pollution(self, squared_distances: Floats) -> Floats:
        """What each element's misfit adds to the error at a gauge so far away, in MPa.

        The misfit is a self-balanced stress. Its effect falls as the cube of distance, and only the share
        (size / distance)² of that is lost on the mesh. The elements at the gauge itself are in `doubts`.
        """
        reach = squared_distances + self.gauges.setting.element_sizes**2
        return self._sources * squared_distances / (reach * reach * reach * np.sqrt(reach))

    def pollution_at(self, gauge_position: Floats) -> float:
        offsets = self.gauges.setting.centres - gauge_position
        return float(self.pollution(np.einsum("ei,ei->e", offsets, offsets)).sum())

    @cached_property
    def doubts(self) -> Floats:
        """The likely error of each gauge that comes from the elements round it, in MPa."""
        gauges = self.gauges
        at_points = STRESS_DOUBT * gauges.setting.at_points(self.response.smoothed.misfit)
        at_paths = np.linalg.norm(WEIGHTS[:, None] * abs(gauges.along_paths(at_points)), axis=0)
        unseen = np.maximum(gauges.path_sizes[0] / np.maximum(gauges.paths.reach, 1e-9), 1) ** CORNER_POWER - 1
        # Tension along an edge does not feel the corner.
        along = np.cross(gauges.paths.normal, gauges.paths.direction)
        lengthwise = along[:, [0, 1, 2, 0, 1, 0]] * along[:, [0, 1, 2, 1, 2, 2]]
        across = self._readings[1] - (self._readings[1] * lengthwise @ [1, 1, 1, 2, 2, 2])[:, None] * lengthwise
        return np.concatenate([at_points, at_paths + unseen * von_mises(across)])
