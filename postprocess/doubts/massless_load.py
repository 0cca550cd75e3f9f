"""A force that is the weight of something brings none of that mass to the frequencies."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fea.loads import Bearing, Force, Gravity, Pressure
from fea.patch import unit
from postprocess.doubts.kind import Kind, Raised, Review
from postprocess.findings import Evidence

if TYPE_CHECKING:
    from postprocess.doubts.solution import Solution

FREE_FALL = 9806.65
"""mm/s²."""
LIGHT = 0.005
"""A mass below this share of the part's lowers no frequency by more than 1 %, even at the tip of a cantilever."""
LEVEL = 0.1
"""Where the load case has gravity, a force whose cosine with it is below this is no weight."""
FLAT = 0.999
"""A face is flat if the resultant of a pressure on it is this share of the pressure times its area."""


class MasslessLoad(Kind):
    def measure(self, solution: "Solution") -> Iterator[Evidence]:
        study, found = solution.setting.study, []
        for case, response in solution.analysis.responses.items() if study.modes else ():
            loads, equilibrium = study.load_cases[case], response.equilibrium
            downs = [unit(np.array(load.value)) for load in loads if isinstance(load, Gravity) and any(load.value)]
            for load, forces in zip(loads, equilibrium.loading.forces, strict=True):
                if isinstance(load, Force | Bearing):
                    resultant = np.array(load.value)
                elif isinstance(load, Pressure) and downs:  # without gravity, a pressure is taken for a fluid's
                    resultant, area = forces.sum(axis=0), solution.setting.patches[load.region].measure
                    if np.linalg.norm(resultant) <= FLAT * abs(load.value) * area:
                        continue
                else:
                    continue
                force = float(np.linalg.norm(resultant))
                mass = 1000 * force / FREE_FALL
                is_level = downs and all(unit(resultant) @ down < LEVEL for down in downs)
                if mass > LIGHT * solution.quantities["mass"].value and not is_level:
                    sag = float(np.vdot(forces, equilibrium.displacement)) / force
                    at = solution.point(solution.setting.patches[load.region].centroid)
                    found.append(Evidence({"force": force, "mass": mass, "sag": sag}, case, load.region, at))
        yield from sorted(found, key=lambda one: one["sag"])[-1:]

    def doubts(self, evidence: Sequence[Evidence], review: Review) -> Raised:
        for found in evidence if review.checks_frequency else ():
            # A mass on a spring vibrates as a pendulum whose length is its sag.
            hertz = np.sqrt(FREE_FALL / found["sag"]) / (2 * np.pi) if found["sag"] > 0 else 0
            alone = f", and would vibrate on the part at about {review.amount(hertz, 'Hz')}" if hertz else ""
            message = (
                f'The force of {review.amount(found["force"], "N")} on "{found.subject}" adds no mass to the '
                f"frequencies. If it is a weight, that is {review.amount(found['mass'], 'kg')}{alone}. Model the mass "
                "as a body."
            )
            yield found, message
