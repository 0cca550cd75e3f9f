"""What crosses a cut, from the elements' nodal forces.

Nodal forces are in equilibrium on any mesh, so the resultants of a cut that frees a piece of the part are exact,
however badly the mesh follows the stress at a sharp corner. The cut need not follow the elements' faces: each element
that it crosses gives the forces on its nodes beyond the cut, less those of its own share beyond the cut.
"""

from typing import NamedTuple

import numpy as np

from fea.cut_geometry import (
    SIX_POINTS,
    Cut,
    Elements,
    Sums,
    add_slice,
    add_triangle,
    face_triangle,
    inner,
    no_sums,
    outlined,
    placed,
    strip_weight,
    turned,
)
from fea.cut_mesh import FACES
from fea.dimensions import Floats, Indices
from fea.patch import triangle_shapes
from fea.solid import EDGES, GAUSS
from fea.threads import compiled, in_ranges
from fea.tractions import Grip, Outside

_ENDS, _SHAPES, _SLOPES = (np.ascontiguousarray(table) for table in (EDGES, GAUSS.shapes, GAUSS.slopes))
_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])
_CORNERS = np.array([[0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5]])
_FACE_SHAPES = np.ascontiguousarray(triangle_shapes((SIX_POINTS[:, :3] @ _CORNERS[_QUARTERS]).reshape(-1, 2))[0])
_WEIGHTED = np.tile(SIX_POINTS[:, 3], 4)[:, None] * _FACE_SHAPES
_TO_POINTS = _WEIGHTED @ np.linalg.inv(_FACE_SHAPES.T @ _WEIGHTED)
"""Spreads a triangle's six nodal forces over 24 points, so that a cut can divide them."""
FACING = 0.7
"""A held face belongs to a cut while its normal is within 45° of the cut's."""
SQUARE = 0.1
"""A plane of symmetry bounds a cut if it is within 6° of square to it."""
BUNCH = 400
"""A cut costs a thread about as much as this many rows of a matrix."""


class _Layout(NamedTuple):
    neighbours: Indices
    starts: Indices
    members: Indices
    on_skin: np.ndarray
    skin_owners: Indices
    skin_normals: Floats
    held: np.ndarray
    mirrors: np.ndarray


class _Forces(NamedTuple):
    inverses: Floats
    volumes: Floats
    acted_on: Floats
    on_skin: Floats
    on_volume: Floats


class _Work(NamedTuple):
    """Room for one cut at a time. An entry holds only where its stamp is the cut's row."""

    known: Indices
    """Stamps the points whose coordinates are in `off`, `weight` and `place`."""
    off: Floats
    weight: Floats
    place: Floats
    on_cut: Indices
    """Stamps the points that lie on the cut itself, and not merely in its surface."""
    listed: Indices
    """Stamps what is in `queue`."""
    queue: Indices
    polygon: Floats
    nodal: Floats


@outlined
def _new_work(points: int, items: int) -> _Work:
    known, on_cut, listed = np.full(points, -1, np.int32), np.full(points, -1, np.int32), np.full(items, -1, np.int32)
    coordinates = np.empty(points), np.empty(points), np.empty((points, 5))
    return _Work(known, *coordinates, on_cut, listed, np.empty(items, np.int32), np.empty((4, 4)), np.empty((10, 3)))


@inner
def _look_at(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, e: int) -> tuple[float, float, bool]:
    """Places an element's nodes. Gives the least and greatest of their offsets, and whether any is in the strip."""
    least, greatest, inside = np.inf, -np.inf, False
    for a in range(10):
        node = mesh.cells[e, a]
        if work.known[node] != row:
            place = placed(cut, mesh.points[node, 0], mesh.points[node, 1], mesh.points[node, 2])
            work.known[node], work.weight[node] = row, strip_weight(cut, place[2])
            if a < 4:
                tolerance = cut.skin_tolerance if layout.on_skin[node] else cut.tolerance
                work.off[node] = place[0] if abs(place[0]) > tolerance else 0.0
            else:
                # A midside node goes with its ends. Between two nodes of a curved cut, a straight edge is on it.
                one, other = mesh.cells[e, _ENDS[a - 4, 0]], mesh.cells[e, _ENDS[a - 4, 1]]
                moved = work.off[one] + work.off[other] - work.place[one, 0] - work.place[other, 0]
                work.off[node] = 0.0 if work.off[one] == 0 == work.off[other] else place[0] + moved / 2
            for i in range(5):
                work.place[node, i] = place[i]
        least, greatest = min(least, work.off[node]), max(greatest, work.off[node])
        inside |= work.weight[node] > 0
    return least, greatest, inside


@inner
def _span(mesh: Elements, work: _Work, e: int, face: int) -> tuple[float, float]:
    least, greatest = np.inf, -np.inf
    for a in FACES[face]:
        least, greatest = min(least, work.off[mesh.cells[e, a]]), max(greatest, work.off[mesh.cells[e, a]])
    return least, greatest


@inner
def _is_cut_face(mesh: Elements, layout: _Layout, work: _Work, e: int, face: int) -> bool:
    """A face of the skin that lies in the cut's surface, as a shoulder does, is no part of the cut."""
    return layout.neighbours[e, face] >= 0 and _span(mesh, work, e, face) == (0.0, 0.0)


@inner
def _holds_piece(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, e: int) -> bool:
    """Whether the cut crosses the element, or is one of its faces with the element in front."""
    least, greatest, inside = _look_at(cut, mesh, layout, work, row, e)
    if not inside or greatest <= 0 or least > 0:
        return False
    found = least < 0
    for face in range(4):
        found |= _is_cut_face(mesh, layout, work, e, face)
    return found


@outlined
def _first_piece(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, near: int) -> int:
    """`near`, if it holds a piece; or else the neighbour with a piece that has most nodes in common with it; or −1."""
    if _holds_piece(cut, mesh, layout, work, row, near):
        return near
    best, most = np.int32(-1), 0
    for node in mesh.cells[near, :4]:
        for e in layout.members[layout.starts[node] : layout.starts[node + 1]]:
            common = 0
            for a in range(4):
                for b in range(4):
                    common += mesh.cells[e, a] == mesh.cells[near, b]
            if common > most and _holds_piece(cut, mesh, layout, work, row, e):
                best, most = e, common
    return best


@inner
def _leads_on(mesh: Elements, layout: _Layout, work: _Work, e: int, edge: int) -> bool:
    """Whether the cut goes on across an edge. One that lies on the skin ends it: the tip of a notch parts two cuts."""
    middle = mesh.cells[e, 4 + edge]
    offs = work.off[mesh.cells[e, _ENDS[edge, 0]]], work.off[middle], work.off[mesh.cells[e, _ENDS[edge, 1]]]
    return min(offs) < 0 < max(offs) or (offs[1] == 0 and not layout.on_skin[middle])


@inner
def _enlist(work: _Work, row: int, item: int, count: int) -> int:
    work.listed[item], work.queue[count] = row, item
    return count + 1


@outlined
def _flood(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, count: int) -> int:
    """Adds the pieces that are joined to those in the queue. Gives their number, or 0 if they go beyond reach."""
    done = 0
    while done < count:
        e, done = work.queue[done], done + 1
        nearest = np.inf
        for node in mesh.cells[e, :4]:
            nearest = min(nearest, work.place[node, 1] ** 2 + work.place[node, 2] ** 2)
        if nearest > cut.reach**2:
            return 0
        for edge in range(6):
            if _leads_on(mesh, layout, work, e, edge):
                middle = mesh.cells[e, 4 + edge]
                for other in layout.members[layout.starts[middle] : layout.starts[middle + 1]]:
                    if work.listed[other] != row and _holds_piece(cut, mesh, layout, work, row, other):
                        count = _enlist(work, row, other, count)
        for face in range(4):
            other, (least, greatest) = layout.neighbours[e, face], _span(mesh, work, e, face)
            if other >= 0 and least < 0 < greatest and work.listed[other] != row:
                count = _enlist(work, row, other, count) if _holds_piece(cut, mesh, layout, work, row, other) else count
    return count


@inner
def _add_piece(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, sums: Sums, row: int, e: int) -> None:
    crossed = _look_at(cut, mesh, layout, work, row, e)[0] < 0
    if crossed:
        add_slice(cut, mesh, e, work.off, work.weight, work.polygon, sums, row)
    for face in range(4):
        if not crossed and not _is_cut_face(mesh, layout, work, e, face):
            continue
        if not crossed:
            add_triangle(cut, mesh, e, face_triangle(FACES[face], work.polygon[:3]), work.weight, SIX_POINTS, sums, row)
        for a in FACES[face]:
            if work.off[mesh.cells[e, a]] == 0:
                work.on_cut[mesh.cells[e, a]] = row


@outlined
def _add_front(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, pieces: int) -> int:
    """Adds to the queue the elements in front that only touch the cut. Round the tip of a notch they are found from
    neighbour to neighbour, since some of them lie behind the cut's surface."""
    count, done = pieces, 0
    while done < count:
        e, done = work.queue[done], done + 1
        for face in range(4):
            other, touches = layout.neighbours[e, face], False
            if other < 0 or work.listed[other] == row:
                continue
            for a in FACES[face]:
                touches |= work.on_cut[mesh.cells[e, a]] == row and work.weight[mesh.cells[e, a]] > 0
            least, greatest = _span(mesh, work, e, face)
            if touches and (done > pieces or least >= 0 < greatest):
                _look_at(cut, mesh, layout, work, row, other)
                count = _enlist(work, row, other, count)
    return count


@inner
def _share_in_front(off: float, least: float, greatest: float, sharpness: float) -> float:
    """Of what a point stands for. It is blurred, so that the sums do not jump as the cut moves past the point."""
    if least >= 0 or greatest <= 0:
        return 1.0 if least >= 0 else 0.0
    return min(max(0.5 + sharpness * off / min(greatest, -least), 0.0), 1.0)


@inner
def _in_front(work: _Work, row: int, node: int, crossed: bool) -> float:
    return 0.0 if work.on_cut[node] == row or (crossed and work.off[node] <= 0) else 1.0


@inner
def _stress_forces(
    mesh: Elements, forces: _Forces, work: _Work, row: int, e: int, least: float, greatest: float
) -> None:
    """Starts `work.nodal`: each Gauss point's force on each node, in so far as the cut lies between the two."""
    for a in range(10):
        work.nodal[a, 0] = work.nodal[a, 1] = work.nodal[a, 2] = 0.0
    for q in range(4):
        off = 0.0
        for a in range(10):
            off += _SHAPES[q, a] * work.off[mesh.cells[e, a]]
        own, s, j = _share_in_front(off, least, greatest, 1.0), mesh.stress[e, q], forces.inverses[e, q]
        for a in range(10):
            between = _in_front(work, row, mesh.cells[e, a], least < 0) - own
            if between == 0:
                continue
            r, scale = _SLOPES[q, a], between * forces.volumes[e, q]
            x = scale * (r[0] * j[0, 0] + r[1] * j[1, 0] + r[2] * j[2, 0])
            y = scale * (r[0] * j[0, 1] + r[1] * j[1, 1] + r[2] * j[2, 1])
            z = scale * (r[0] * j[0, 2] + r[1] * j[1, 2] + r[2] * j[2, 2])
            work.nodal[a, 0] += s[0] * x + s[3] * y + s[5] * z
            work.nodal[a, 1] += s[3] * x + s[1] * y + s[4] * z
            work.nodal[a, 2] += s[5] * x + s[4] * y + s[2] * z
            for i in range(3 if len(forces.on_volume) else 0):
                work.nodal[a, i] -= between * _SHAPES[q, a] * forces.on_volume[e, q, i]


@outlined
def _skin_forces(mesh: Elements, acting: Floats, work: _Work, row: int, e: int, face: int, crossed: bool) -> None:
    """Takes from `work.nodal` the same share of the forces that act on one face."""
    least, greatest = _span(mesh, work, e, face) if crossed else (0.0, 1.0)
    divided = least < 0 < greatest
    for k, a in enumerate(FACES[face]):
        between = _in_front(work, row, mesh.cells[e, a], crossed) - (least >= 0)
        for i in range(3):
            work.nodal[a, i] -= between * acting[k, i]
    for p in range(len(_FACE_SHAPES) if divided else 0):
        off = 0.0
        for k, a in enumerate(FACES[face]):
            off += _FACE_SHAPES[p, k] * work.off[mesh.cells[e, a]]
        own = _share_in_front(off, least, greatest, 4.0)
        for i in range(3):
            force = 0.0
            for k in range(6):
                force += _TO_POINTS[p, k] * acting[k, i]
            for k, a in enumerate(FACES[face]):
                work.nodal[a, i] += own * _FACE_SHAPES[p, k] * force


@inner
def _add_force(cut: Cut, work: _Work, node: int, force: Floats, sign: float, sums: Sums, row: int) -> None:
    place = work.place[node]
    local, terms = turned(cut, force[0], force[1], force[2], place[3], place[4]), (1.0, place[1], place[2], place[0])
    for i in range(3):
        for j in range(4):
            sums.force[row, i, j] += sign * work.weight[node] * local[i] * terms[j]


@inner
def _note_mirrors(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, sums: Sums, row: int, e: int) -> None:
    for face in range(4):
        triangle = -1 - layout.neighbours[e, face]
        if triangle < 0 or not layout.mirrors[triangle]:
            continue
        for a in FACES[face, 3:]:
            node, normal = mesh.cells[e, a], layout.skin_normals[triangle]
            if work.weight[node] == 0 or not (work.on_cut[node] == row or _leads_on(mesh, layout, work, e, a - 4)):
                continue
            off, depth, along = turned(cut, normal[0], normal[1], normal[2], work.place[node, 3], work.place[node, 4])
            # A cut that starts where a sliding support ends is like the root of a cantilever, and does bend.
            starts_on_it = depth < -0.5 and abs(work.place[node, 1]) <= cut.skin_tolerance
            if abs(off) < SQUARE and not starts_on_it and (cut.half_width == np.inf or depth > 1 - SQUARE):
                for i, one in enumerate((depth, along)):
                    sums.mirrors[row, i, 0] += one * depth
                    sums.mirrors[row, i, 1] += one * along


@outlined
def _sum_through(
    cut: Cut, mesh: Elements, layout: _Layout, forces: _Forces, work: _Work, sums: Sums, row: int, seeds: Indices
) -> None:
    count = 0
    for seed in seeds:
        e = _first_piece(cut, mesh, layout, work, row, seed) if len(seeds) == 1 else seed
        if e >= 0 and _holds_piece(cut, mesh, layout, work, row, e):
            count = _enlist(work, row, e, count)
    pieces = _flood(cut, mesh, layout, work, row, count)
    for e in work.queue[:pieces]:
        _add_piece(cut, mesh, layout, work, sums, row, e)
    for k in range(_add_front(cut, mesh, layout, work, row, pieces)):
        e = work.queue[k]
        least, greatest, _ = _look_at(cut, mesh, layout, work, row, e) if k < pieces else (0.0, 1.0, True)
        _stress_forces(mesh, forces, work, row, e, least, greatest)
        for face in range(4):
            triangle = -1 - layout.neighbours[e, face]
            if triangle >= 0 and forces.acted_on[triangle] > 0:
                _skin_forces(mesh, forces.on_skin[triangle], work, row, e, face, least < 0)
        for a in range(10):
            _add_force(cut, work, mesh.cells[e, a], work.nodal[a], 1.0, sums, row)
        _note_mirrors(cut, mesh, layout, work, sums, row, e)


@outlined
def _facing(cut: Cut, mesh: Elements, layout: _Layout, work: _Work, row: int, triangle: int) -> float:
    """The cosine between a triangle's outward normal and the cut's; 0 if it lies outside the strip."""
    (e, face), normal = layout.skin_owners[triangle], layout.skin_normals[triangle]
    _look_at(cut, mesh, layout, work, row, e)
    cosine = sine = weight = 0.0
    for a in FACES[face]:
        node = mesh.cells[e, a]
        cosine, sine, weight = cosine + work.place[node, 3], sine + work.place[node, 4], weight + work.weight[node]
    return turned(cut, normal[0], normal[1], normal[2], cosine / 6, sine / 6)[0] if weight > 0 else 0.0


@outlined
def _sum_on_skin(
    cut: Cut, mesh: Elements, layout: _Layout, forces: _Forces, work: _Work, sums: Sums, row: int, seeds: Indices
) -> None:
    """For a cut along the skin: the `seeds`; or, from a single one, the whole of the held patch round it."""
    count = done = 0
    for seed in seeds:
        count = _enlist(work, row, seed, count) if seed >= 0 else count
    while done < count:
        triangle, done = work.queue[done], done + 1
        (e, face), sign = layout.skin_owners[triangle], np.sign(_facing(cut, mesh, layout, work, row, triangle))
        add_triangle(cut, mesh, e, face_triangle(FACES[face], work.polygon[:3]), work.weight, SIX_POINTS, sums, row)
        for k, a in enumerate(FACES[face]):
            work.on_cut[mesh.cells[e, a]] = row
            _add_force(cut, work, mesh.cells[e, a], forces.on_skin[triangle, k], sign, sums, row)
        for a in FACES[face, 3:]:
            middle = mesh.cells[e, a]
            for beside in layout.members[layout.starts[middle] : layout.starts[middle + 1]]:
                _look_at(cut, mesh, layout, work, row, beside)
                _note_mirrors(cut, mesh, layout, work, sums, row, beside)
                for side in range(4 if len(seeds) == 1 else 0):
                    other = -1 - layout.neighbours[beside, side]
                    if other < 0 or not layout.held[other] or work.listed[other] == row:
                        continue
                    if (
                        _has(mesh, beside, side, middle)
                        and sign * _facing(cut, mesh, layout, work, row, other) > FACING
                    ):
                        count = _enlist(work, row, other, count)


@inner
def _has(mesh: Elements, e: int, face: int, middle: int) -> bool:
    a, b, c = FACES[face, 3], FACES[face, 4], FACES[face, 5]
    return middle in (mesh.cells[e, a], mesh.cells[e, b], mesh.cells[e, c])


@compiled
def _sum_cuts(
    first: int,
    last: int,
    cuts: np.ndarray,
    seeds: Indices,
    on_skin: np.ndarray,
    mesh: Elements,
    layout: _Layout,
    forces: _Forces,
    sums: Sums,
) -> None:
    work = _new_work(len(mesh.points), max(len(mesh.cells), len(layout.held)))
    for row in range(first // BUNCH, last // BUNCH):
        if seeds[row, 0] >= 0 and on_skin[row]:
            _sum_on_skin(cuts[row], mesh, layout, forces, work, sums, row, seeds[row])
        elif seeds[row, 0] >= 0:
            _sum_through(cuts[row], mesh, layout, forces, work, sums, row, seeds[row])


class Loaded(NamedTuple):
    """One load case on a mesh that is ready for cutting."""

    grip: Grip
    outside: Outside
    stress: Floats
    """(m, 4, 6) at the Gauss points."""
    misfit: Floats


def _layout(grip: Grip) -> _Layout:
    mesh, held = grip.mesh, np.zeros(len(grip.mesh.skin), dtype=bool)
    held[grip.held] = True
    skin = (mesh.on_skin, np.ascontiguousarray(mesh.skin_owners, dtype=np.int32), mesh.skin_normals, held, grip.mirrors)
    return _Layout(mesh.neighbours, *mesh.around, *skin)


@compiled
def _has_no_way_round(cuts: np.ndarray, row: int, seed: int, mesh: Elements, layout: _Layout) -> bool:
    """Spreads from the cut through the material on each side of it, until the two meet or both reach the ground."""
    cut, work = cuts[row], _new_work(len(mesh.points), len(mesh.cells))
    first = _first_piece(cut, mesh, layout, work, row, seed)
    pieces = _flood(cut, mesh, layout, work, row, _enlist(work, row, first, 0)) if first >= 0 else 0
    side, count, held = np.zeros(len(mesh.cells), np.int8), pieces, np.zeros(3, np.bool_)
    done = 0
    while done < count:
        e, done = work.queue[done], done + 1
        for face in range(4):
            other = layout.neighbours[e, face]
            own = side[e] if done > pieces else 2 if _span(mesh, work, e, face)[1] > 0 else 1
            held[own] |= other < 0 and layout.held[-1 - other]
            if other >= 0 and work.listed[other] != row:
                side[other], count = own, _enlist(work, row, other, count)
            elif other >= 0 and side[other] == 3 - own:
                return False
    return pieces > 0 and not (held[1] and held[2])


def frees_a_piece(grip: Grip, cut: np.ndarray, seed: int, on_skin: bool) -> bool:
    """Whether a whole section leaves a piece that nothing else holds, so that statics alone says what crosses it."""
    mesh, patches = grip.mesh, grip.restraints.patches
    if seed < 0 or any(patch.dimension < 2 for patch in patches):
        return False
    if on_skin:
        offs = (mesh.points[grip.patch.nodes] - cut["origin"]) @ cut["frame"][0, :3]
        return bool(abs(offs).max() <= cut["tolerance"][0]) and grip.is_one_patch
    elements = Elements(mesh.points, mesh.sides.cells, mesh.curved, np.empty((0, 4, 6)), np.empty(0))
    return bool(_has_no_way_round(cut, 0, np.int32(seed), elements, _layout(grip)))


def summed(
    loaded: Loaded, cuts: np.ndarray, seeds: Indices, on_skin: np.ndarray, directions: int = 0, sums: Sums | None = None
) -> Sums:
    """Each of `cuts` is found from its row of `seeds`: elements, or triangles of the skin if it is `on_skin`.

    A cut spreads from a single seed; a longer row lists all of it. Seeds of −1 are passed over. `directions` asks for
    so many points of each cut's outline. The result is added to `sums`, if given.
    """
    grip, mesh = loaded.grip, loaded.grip.mesh
    elements = Elements(mesh.points, mesh.sides.cells, mesh.curved, loaded.stress, loaded.misfit)
    outside, acted_on = loaded.outside, abs(loaded.outside.on_skin).sum(axis=(1, 2))
    forces = _Forces(mesh.solid.inverse_jacobians, mesh.solid.volumes, acted_on, outside.on_skin, outside.on_volume)
    sums, seeds = sums or no_sums(len(cuts), directions), np.ascontiguousarray(seeds, dtype=np.int32)
    in_ranges(
        _sum_cuts, BUNCH * len(cuts), cuts, seeds, np.ascontiguousarray(on_skin), elements, _layout(grip), forces, sums
    )
    return sums
