"""The list of singular places that a result shows."""

import numpy as np

from fea.invariants import von_mises
from geometry.singular_edges import Kind
from postprocess.analysis import Analysis
from postprocess.critical_cuts import MOST_PLACES
from postprocess.findings import SingularPlace
from postprocess.hot_spots import Gauges, Stresses
from postprocess.readings import vector

PLACES = {
    Kind.LOAD_EDGE: ("edge of a load", "A real load fades out at its edge. This matters only if it governs."),
    Kind.JUNCTION: ("material junction", "Bonded unlike materials. Check the joint itself by its own rules."),
    Kind.CORNER: ("re-entrant edge", "Model the fillet or weld toe here to get the peak stress, as fatigue needs."),
    Kind.SUPPORT_EDGE: ("edge of a rigid support", "If it governs, model the mating part or the fillet as well."),
    Kind.LINE: ("line support or load", "Spread it over a band of its real width."),
    Kind.POINT: ("point support or load", "Spread it over a face of its real size."),
}


def singular_places(analysis: Analysis, gauges: Gauges) -> list[SingularPlace]:
    """The most stressed first."""
    paths, cases = gauges.paths, list(analysis.responses)
    if not len(paths) or not cases:
        return []
    each = [
        Stresses(gauges, *case).measured(lambda stress, _: von_mises(stress)) for case in analysis.responses.items()
    ]
    stress = np.array(each)[:, gauges.point_count :]
    order = np.argsort(-stress.max(axis=0), kind="stable")
    places = []
    for path in order[np.sort(np.unique(paths.place[order], return_index=True)[1])][:MOST_PLACES]:
        kind, advice = PLACES[Kind(paths.kind[path])]
        case = int(np.argmax(stress[:, path]))
        places.append(SingularPlace(kind, vector(paths.start[path], 5), float(stress[case, path]), cases[case], advice))
    return places
