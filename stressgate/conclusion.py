"""What the last mesh of a solve shows, as findings."""

from collections.abc import Mapping
from dataclasses import dataclass

from postprocess import accuracy, cautions, summary
from postprocess.accuracy import Estimate
from postprocess.analysis import Analysis
from postprocess.doubts.solution import Solution
from postprocess.doubts.table import DOUBTS
from postprocess.findings import Findings, Step
from postprocess.hot_spots import Gauges
from postprocess.peaks import reported
from postprocess.readings import Reading
from postprocess.singular_places import singular_places
from stressgate.model import Model


@dataclass(frozen=True)
class Round:
    """One mesh, solved and read."""

    analysis: Analysis
    gauges: Gauges
    readings: dict[str, Reading]
    estimates: dict[str, Estimate]
    """Empty where there is only one mesh."""

    @property
    def errors(self) -> dict[str, float]:
        return {name: estimate.error for name, estimate in self.estimates.items()}


def step_of(latest: Round) -> Step:
    found = summary.quantities(latest.analysis, latest.readings, latest.errors)
    analysis, mesh = latest.analysis, latest.analysis.setting.mesh
    followed = {
        name: quantity
        for name, quantity in found.items()
        if name.endswith(("max_von_mises", "max_displacement", ".von_mises", "buckling_factor"))
        or quantity.unit == "Hz"
    }
    values, errors = ({name: getattr(q, key) for name, q in followed.items()} for key in ("value", "error"))
    return Step(len(mesh.tets), mesh.dofs, analysis.solver, analysis.iterations, values, errors)


def _shortfall(
    model: Model, readings: Mapping[str, Reading], estimates: Mapping[str, Estimate], dofs: int
) -> list[str]:
    if not estimates:
        return []
    names = accuracy.unmet(readings, estimates, model.mesh.accuracy)
    names = list(dict.fromkeys(map(reported, names)))
    if not names:
        return []
    listed = ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
    if 1.5 * dofs > model.mesh.max_dofs:
        cause = f"`max_dofs` ({model.mesh.max_dofs:,}) came first. Raise it, or model less of the part."
    else:
        cause = "Finer meshes did not help; the stress may jump or have no finite value there."
    return [f"The error bar is wider than the {100 * model.mesh.accuracy:g} % asked for on {listed}. {cause}"]


def findings_of(model: Model, latest: Round, steps: list[Step]) -> Findings:
    analysis = latest.analysis
    quantities = summary.quantities(analysis, latest.readings, latest.errors)
    solution = Solution(analysis, latest.readings, quantities, has_bars=bool(latest.estimates))
    evidence = {name: list(kind.measure(solution)) for name, kind in DOUBTS.items()}
    warnings = cautions.cautions(solution, evidence["brittle_corner"])
    return Findings(
        summary.mesh_summary(analysis),
        quantities,
        steps,
        singular_places(analysis, latest.gauges),
        list(summary.conditions(analysis)),
        warnings + _shortfall(model, latest.readings, latest.estimates, steps[-1].dofs),
        evidence,
    )
