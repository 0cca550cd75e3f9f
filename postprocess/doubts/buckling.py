"""A part whose strength is checked may buckle first."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from postprocess.doubts.kind import Kind, Raised, Review
from postprocess.findings import Evidence

if TYPE_CHECKING:
    from postprocess.doubts.solution import Solution


class Buckling(Kind):
    always = True

    def measure(self, solution: "Solution") -> Iterator[Evidence]:
        analysis = solution.analysis
        for case in solution.stressed:
            if rough := analysis.screened.get(case):
                at = solution.point(np.array(rough.at))
                yield Evidence({"factor": rough.factor, "low": rough.low}, case, at=at)
            elif shape := analysis.modes.buckling.get(case):
                factor = solution.quantities[f"{case}.buckling_factor".lstrip(".")]
                at = solution.point(analysis.modes.solid.nodes[np.linalg.norm(shape.mode.shape, axis=1).argmax()])
                yield Evidence({"factor": factor.value, "low": factor.value - factor.sides[0]}, case, at=at)

    def doubts(self, evidence: Sequence[Evidence], review: Review) -> Raised:
        gated = {c.load_case for c in review.claims if c.name == "buckling_factor" and c.check.min is not None}
        for found in evidence:
            case, margin = found.load_case, review.margin_in(found.load_case)
            if case in gated or not review.strength_in(case) or found["low"] >= margin:
                continue
            factor, low, asked = (review.amount(value, "") for value in (found["factor"], found["low"], margin))
            least = "" if found["factor"] < margin else f", and perhaps at {low}"
            message = (
                f"The part buckles at about {factor} times the loads{least}, moving most at {review.place(found.at)}, "
                f"and its strength is checked up to {asked} times them. Stiffen or brace it, or put a `min` on "
                "`buckling_factor`."
            )
            yield found, message
