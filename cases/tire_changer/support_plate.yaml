title: Flat plate support
description: >-
  A quarter of the plate, simply supported on its short edges. The design load lies on a strip across the middle, as
  wide as the shaft. The shaft hole is left out.
strict: true
include: design.yaml

parameters:
  strip: {value: gear_shaft_diameter_chosen, assumed: true, note: the width of the loaded strip}
  plate_beam: >-
    beam(rectangle_segment(plate_span, plate_width, plate_thickness, steel_modulus, steel_poisson), [simple_support(0),
    simple_support(plate_span)], spread_load(-load_design / strip, (plate_span - strip) / 2, (plate_span + strip) / 2))
  beam_sag: beam_deflection(plate_beam, plate_span / 2)
  plate_sag: (1 - steel_poisson^2) * beam_sag

geometry: {part: block, size: [plate_span / 2, plate_width / 2, plate_thickness]}
material: {E: steel_modulus, nu: steel_poisson, yield: plate_yield, density: steel_density}

regions:
  edge: {x: min}
  mid_span: {x: max}
  centreline: {y: min}
  loaded: {z: max, band: {x: [(plate_span - strip) / 2, plate_span / 2]}}

supports:
  - {type: displacement, region: edge, uz: 0}
  - {type: symmetry, region: mid_span}
  - {type: symmetry, region: centreline}

load_cases:
  load:
    - {type: force, region: loaded, value: [0, 0, -load_design / 4]}
  with_weight:
    - {type: force, region: loaded, value: [0, 0, -load_design / 4]}
    - {type: gravity, value: [0, 0, -gravity]}

probes:
  quarter: [plate_span / 4, plate_width / 4, 0]

sections:
  middle: {x: max}

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - {quantity: max_displacement, max: plate_deflection_limit}
  - quantity: load.mid_span.uz
    hand: (beam_sag + plate_sag) / 2
    within: abs(beam_sag - plate_sag) / 2
    note: it lies between a beam and an endless plate, which is stiffer by 1 − ν²
  - quantity: load.quarter.sxx
    hand: plate_stress / 2
    within: 5 %
    note: the moment is exact, and nearly even across the width this far from the load
  - quantity: load.middle.membrane_bending
    hand: bending_stress(beam_moment(plate_beam, plate_span / 2), plate_inertia, plate_thickness / 2)
    within: 1 %
    note: M/Z over the whole width; the free edges curl, and take a little more than their share
