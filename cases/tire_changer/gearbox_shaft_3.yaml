title: Gearbox shaft 3
description: The overhang, clamped at its bearing and loaded at its pinion. The keyway is gated on the design sheet.
strict: true
include: design.yaml

parameters:
  d: shaft3_diameter_chosen
  L: shaft3_overhang

geometry: {part: cylinder, axis: x, diameter: d, length: L}
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

supports:
  - {type: fixed, region: start}

loads:
  - {type: force, region: end, value: [0, -shaft3_resultant_load, 0]}
  - {type: moment, region: end, value: [shaft3_torque, 0, 0]}

probes:
  middle: [L / 2, d / 2, 0]

plots:
  - {title: Deflection, quantity: uy, from: [0, 0, 0], to: [L, 0, 0], hand: "beam_deflection(shaft3_beam, x)"}

checks:
  - {quantity: max_von_mises, max: 2 * shaft_allowable_shear, note: "the working shear stress, as a tensile one"}
  - {quantity: end.uy, min: -gear_deflection_limit}
  - quantity: end.uy
    hand: -shaft3_deflection
    within: 5 %
    note: only two diameters long, so the clamp, which stops the section from warping and narrowing, stiffens it
  - quantity: middle.von_mises
    hand: von_mises_stress(round_bending_stress(shaft3_moment / 2, d), round_torsion_stress(shaft3_torque, d))
    within: 4 %
    note: exact a diameter or more from the ends; twice the mesh accuracy
