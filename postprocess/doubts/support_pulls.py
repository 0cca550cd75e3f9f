"""A pin or a smooth wall can only push. The supports that stand for them also pull."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fea.patch import unit
from fea.supports import Cylindrical, Frictionless, Support, Symmetry
from postprocess.doubts.kind import Kind, Raised, Review
from postprocess.findings import Evidence

if TYPE_CHECKING:
    from postprocess.doubts.solution import Solution

TELLING = 0.05
"""A pull above this share of the support's whole force is more than the noise at its edges."""
IDLE = 0.02
"""A pull below this share of the forces on the part changes little."""
FLAT = 0.999
"""A face is flat if the mean of its unit normals is this long."""
SHARES = {0.1: "a small part", 0.25: "a quarter", 0.33: "a third", 0.5: "half", 0.7: "most", 1.0: "all"}


def _stands_for_contact(support: Support) -> bool:
    if isinstance(support, Cylindrical):
        return "radial" in support.hold
    return isinstance(support, Frictionless) and not isinstance(support, Symmetry)


def _pull(solution: "Solution", index: int, case: str) -> Evidence | None:
    support, reactions = solution.setting.study.supports[index], solution.analysis.responses[case].equilibrium.reactions
    patch = solution.setting.patches[support.region]
    vertices, areas = solution.at_vertices(patch.nodes, patch.nodal_forces(patch.normals))
    _, forces = solution.at_vertices(patch.nodes, reactions[index])
    outward, sizes = np.sum(forces * unit(areas), axis=1), np.linalg.norm(areas, axis=1)
    pulled = outward > 0
    total, resultant = float(outward[pulled].sum()), float(np.linalg.norm(forces[pulled].sum(axis=0)))
    typical = solution.applied_force(case) or solution.mean_stress(case) * patch.measure
    if total <= max(TELLING * abs(outward).sum(), IDLE * typical):
        return None
    figures = {
        "force": resultant if resultant > total / 2 else total,  # a pull all round a bore has no resultant
        "share": float(sizes[pulled].sum() / sizes.sum()),
        "is_bore": float(isinstance(support, Cylindrical)),
        "is_flat": float(np.linalg.norm(patch.normals.mean(axis=1), axis=1).min() > FLAT and patch.cylinder is None),
    }
    at = solution.setting.mesh.nodes[vertices[np.argmax(outward / np.maximum(sizes, 1e-300))]]
    return Evidence(figures, case, support.region, solution.point(at))


class SupportPulls(Kind):
    def measure(self, solution: "Solution") -> Iterator[Evidence]:
        for index, support in enumerate(solution.setting.study.supports):
            if _stands_for_contact(support):
                pulls = [pull for case in solution.stressed if (pull := _pull(solution, index, case))]
                yield from sorted(pulls, key=lambda pull: pull["force"])[-1:]

    def doubts(self, evidence: Sequence[Evidence], review: Review) -> Raised:
        for found in evidence:
            share = SHARES[min(SHARES, key=lambda known: abs(known - found["share"]))]
            if found["is_bore"]:
                face, remedy = "bore or journal", "Put a `bearing` load there and hold the part elsewhere."
            elif found["is_flat"]:
                face, remedy = "face", "If it is a plane of symmetry, use `symmetry`. Else hold only where it presses."
            else:
                face, remedy = "face", "Hold only where it presses."
            message = (
                f'The support on "{found.subject}" pulls with {review.amount(found["force"], "N")} on {share} of the '
                f"{face}, most at {review.place(found.at)}. A real part would lift off there, and bear more "
                f"elsewhere. {remedy}"
            )
            yield found, message
