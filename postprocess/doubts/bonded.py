"""Bodies that touch are bonded. Unless they are welded or glued, a real joint would open or slide."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fea.dimensions import Indices
from fea.patch import Patch, unit
from postprocess.doubts.kind import Kind, Raised, Review
from postprocess.findings import Evidence

if TYPE_CHECKING:
    from postprocess.doubts.solution import Solution

FRICTION = 0.15
"""Of dry steel, at the low end. Shear that this would hold, and that has no resultant, comes of Poisson's ratio."""
TELLING = 0.05
"""Tension or shear above this share of all that crosses the joint is more than the mesh's noise."""
IDLE = 0.02
"""A joint carries nothing below this share of the loads, and of the part's mean stress."""
MOST_JOINTS = 5
"""Only the most heavily loaded are told."""


def _crossing(solution: "Solution", joint: Patch, pair: Indices, case: str) -> tuple[float, float, float]:
    """The tension, the shear, and the whole of the force on a joint, whose normals point out of the first body.

    Nodal forces give them on any mesh. The stress on the joint would not: it has no finite value at the edges.
    """
    first, second = (solution.forces_on(body, joint.nodes, case) for body in pair)
    _, forces = solution.at_vertices(joint.nodes, (first - second) / 2)
    normals = unit(solution.at_vertices(joint.nodes, joint.nodal_forces(joint.normals))[1])
    normal = np.sum(forces * normals, axis=1)
    shear = forces - normal[:, None] * normals
    slipping = np.maximum(np.linalg.norm(shear, axis=1) - FRICTION * np.maximum(-normal, 0), 0)
    sliding = max(float(slipping.sum()), float(np.linalg.norm(shear.sum(axis=0))))
    return float(np.maximum(normal, 0).sum()), sliding, float(np.linalg.norm(forces, axis=1).sum())


class Bonded(Kind):
    def measure(self, solution: "Solution") -> Iterator[Evidence]:
        mesh, found = solution.setting.mesh, []
        between = np.flatnonzero(mesh.triangle_owners[:, 1] >= 0)
        if not len(between):
            return
        bodies = mesh.tet_body[mesh.triangle_owners[between]]
        # All of a joint's triangles are to face the same body, or their shears would cancel.
        triangles = mesh.triangles[between]
        triangles = np.where((bodies[:, 0] > bodies[:, 1])[:, None], triangles[:, [0, 2, 1, 5, 4, 3]], triangles)
        pairs, joint_of = np.unique(np.sort(bodies, axis=1), axis=0, return_inverse=True)
        scales = {case: (solution.applied_force(case), solution.mean_stress(case)) for case in solution.stressed}
        for number, pair in enumerate(pairs):
            joint, loaded = Patch(mesh.nodes, triangles[joint_of.ravel() == number]), []
            names = " and ".join(f'"{mesh.body_names[body]}"' for body in pair)
            for case, (force, stress) in scales.items():
                tension, shear, whole = _crossing(solution, joint, pair, case)
                if max(tension, shear) > max(TELLING * whole, IDLE * min(force or np.inf, stress * joint.measure)):
                    figures = {"tension": tension, "shear": shear}
                    loaded.append(Evidence(figures, case, names, solution.point(joint.centroid)))
            found += sorted(loaded, key=_load)[-1:]
        yield from sorted(found, key=_load, reverse=True)

    def doubts(self, evidence: Sequence[Evidence], review: Review) -> Raised:
        for number, found in enumerate(evidence[:MOST_JOINTS], 1):
            told = {way: force for way, force in found.figures.items() if force > TELLING * _load(found)}
            carried = " and ".join(f"{review.amount(force, 'N')} of {way}" for way, force in told.items())
            rest = len(evidence) - number if number == MOST_JOINTS else 0
            message = (
                f"Bodies {found.subject} are bonded where they touch, round {review.place(found.at)}, and the joint "
                f"carries {carried}. A joint that can open or slide loads the parts otherwise, often far more. Model "
                "each part alone with the forces on it, or say under `accept` what joins them."
            )
            yield found, message + (f" The same goes for {rest} more, less heavily loaded." if rest else "")


def _load(found: Evidence) -> float:
    return max(found.figures.values())
