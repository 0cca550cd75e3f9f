title: Clamp strip
description: >-
  The strip as a cantilever from the nip to roller 3, under the design's bending force. It is meant to yield, so this
  linear model shows only how far the force takes it toward a plastic hinge. Thread impressions are left out.
strict: true
include: design.yaml

parameters:
  strip_beam: >-
    beam(rectangle_segment(bending_arm, strip_width, strip_thickness, strip_modulus, steel_poisson), fixed_support(0),
    point_load(-bending_force_vertical, bending_arm))
  beam_sag: beam_deflection(strip_beam, bending_arm)
  plate_sag: (1 - steel_poisson^2) * beam_sag

geometry: {part: block, size: [bending_arm, strip_thickness, strip_width]}
material: {E: strip_modulus, nu: steel_poisson, yield: strip_yield, density: 7850 kg/m^3}

regions:
  nip: {x: min}
  roller: {x: max}

supports:
  - {type: fixed, region: nip}

loads:
  - {type: force, region: roller, value: [0, -bending_force_vertical, 0]}

probes:
  middle: [bending_arm / 2, strip_thickness, strip_width / 4]

sections:
  root: {x: min}

checks:
  - quantity: max_von_mises
    min: plastic_ratio * strip_yield
    expect: fail
    reason: At 62 N only the surface at the nip yields, and the strip springs back flat. A hinge takes about 93 N.
  - quantity: root.membrane_bending
    hand: strip_yield
    within: 1 %
    note: M/Z over the whole width; the nip stops the strip from curling across it, so the middle carries more
  - {quantity: max_displacement, max: bending_arm / 10, note: the force calculation takes the strip as straight}
  - quantity: roller.uy
    hand: (beam_sag + plate_sag) / 2
    within: abs(beam_sag - plate_sag) / 2
    note: a strip this wide lies between a beam and a plate, which is stiffer by 1 − ν²
  - quantity: middle.sxx
    hand: strip_yield / 2
    within: 5 %
    note: the moment is exact, and nearly even across the width this far from the nip
