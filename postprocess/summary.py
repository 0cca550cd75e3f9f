"""Turns the last mesh's readings and error bars into findings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fea.loads import LOADS, BodyLoad, SurfaceLoad, Temperature
from fea.structure import wrench
from fea.supports import SUPPORTS
from postprocess.analysis import Analysis, prefixed
from postprocess.findings import UNLIMITED, Condition, MeshSummary, Quantity
from postprocess.peaks import reported
from postprocess.readings import Reading, vector

UNBOUNDED = "A line or point sinks in further with every finer mesh, so this has no limit; the bar does not cover that."
TYPES = {kind: name for name, kind in (SUPPORTS | LOADS).items()}
LOAD_UNITS = {
    "force": "N",
    "bearing": "N",
    "moment": "N*mm",
    "pressure": "MPa",
    "gravity": "mm/s^2",
    "rotation": "rad/s",
}


def _reciprocal(used: float) -> float:
    return UNLIMITED if used * UNLIMITED <= 1 else 1 / used


def _with_ends(factor: Quantity, low: float, high: float) -> Quantity:
    """`error` always covers the lower side, so that a reader who knows only value ± error is never misled."""
    return replace(factor, error=max(factor.value - low, min(high - factor.value, factor.value)), low=low, high=high)


def safety_factor(used: Quantity) -> Quantity:
    """From stress over strength. Each end of the bar is the reciprocal of the other end of that bar."""
    factor = replace(used, value=_reciprocal(used.value))
    if factor.value == UNLIMITED:
        factor = replace(factor, note="There is no stress here.")
    if used.error is None:
        return factor
    return _with_ends(factor, _reciprocal(used.value + used.error), _reciprocal(used.value - used.error))


def worst_of(name: str, among: list[Quantity]) -> Quantity:
    """Of the load cases. Its bar also covers a case that may turn out worse."""
    sign = -1 if name.endswith("_factor") or among[0].unit == "Hz" else 1
    worst = max(among, key=lambda quantity: sign * abs(quantity.value))
    if worst.error is None:
        return worst
    if worst.low is not None:
        return _with_ends(worst, min(q.value - q.sides[0] for q in among), min(q.value + q.sides[1] for q in among))
    return replace(worst, error=max(sign * abs(q.value) + (q.error or 0) for q in among) - sign * abs(worst.value))


def quantities(analysis: Analysis, readings: Mapping[str, Reading], errors: Mapping[str, float]) -> dict[str, Quantity]:
    found = {}
    for name, reading in readings.items():
        note = UNBOUNDED if reading.unbounded else reading.note
        quantity = Quantity(reading.value, errors.get(name), reading.unit, reading.at, reading.basis, note=note)
        found[reported(name)] = quantity if reported(name) == name else safety_factor(quantity)
    cases = list(analysis.responses)
    never = Quantity(UNLIMITED, 0.0 if errors else None, "", note="Nothing is compressed, so nothing can buckle.")
    for case in analysis.setting.study.buckling:
        found.setdefault(prefixed(case, "buckling_factor"), never)
    if cases and cases[0]:
        names = [name.removeprefix(f"{cases[0]}.") for name in found if name.startswith(f"{cases[0]}.")]
        names = [name for name in names if all(prefixed(case, name) in found for case in cases)]
        found |= {name: worst_of(name, [found[prefixed(case, name)] for case in cases]) for name in names}
    return found


def mesh_summary(analysis: Analysis) -> MeshSummary:
    mesh = analysis.setting.mesh
    return MeshSummary(len(mesh.tets), mesh.dofs, len(mesh.body_names), vector(mesh.extent, 5))


def conditions(analysis: Analysis) -> Iterator[Condition]:
    setting = analysis.setting
    nodes, study = setting.mesh.nodes, setting.study
    middle = np.tensordot(setting.solid.volumes, setting.solid.gauss_points, 2) / setting.solid.volumes.sum()
    for case in analysis.responses or [""]:
        response = analysis.responses.get(case)
        reactions = response.equilibrium.reactions if response else [np.zeros_like(nodes)] * len(study.supports)
        for support, forces in zip(study.supports, reactions, strict=True):
            at = setting.patches[support.region].centroid
            force, moment = map(vector, wrench(nodes, forces, at))
            yield Condition("support", TYPES[type(support)], support.region, case, vector(at), force, moment)
        if response is None:
            continue
        for load, forces in zip(study.load_cases[case], response.equilibrium.loading.forces, strict=True):
            region = None if isinstance(load, BodyLoad | Temperature) else load.region
            at = setting.patches[region].centroid if isinstance(load, SurfaceLoad) and region else middle
            force, moment = map(vector, wrench(nodes, forces, at))
            kind = TYPES[type(load)]
            if isinstance(load, Temperature):
                rise = load.value(nodes)
                value, unit = tuple(dict.fromkeys((float(rise.min()), float(rise.max())))), "K"
            else:
                value, unit = tuple(np.atleast_1d(getattr(load, "value", ())).tolist()), LOAD_UNITS[kind]
            yield Condition("load", kind, region, case, vector(at), force, moment, value, unit)
