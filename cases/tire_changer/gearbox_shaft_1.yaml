title: Gearbox shaft 1
description: The overhang, clamped at its bearing and loaded at its pinion. The keyway is gated on the design sheet.
strict: true
include: design.yaml

parameters:
  d: shaft1_diameter_chosen
  L: shaft1_overhang

geometry: {part: cylinder, axis: x, diameter: d, length: L}
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

supports:
  - {type: fixed, region: start}

loads:
  - {type: force, region: end, value: [0, -shaft1_resultant_load, 0]}
  - {type: moment, region: end, value: [shaft1_torque, 0, 0]}

probes:
  middle: [L / 2, d / 2, 0]

plots:
  - {title: Deflection, quantity: uy, from: [0, 0, 0], to: [L, 0, 0], hand: "beam_deflection(shaft1_beam, x)"}

checks:
  - {quantity: max_von_mises, max: 2 * shaft_allowable_shear, note: "the working shear stress, as a tensile one"}
  - quantity: end.uy
    min: -gear_deflection_limit
    expect: fail
    reason: The pinion moves 0.44 mm out of mesh. A 12 mm shaft passes.
  - {quantity: end.uy, hand: -shaft1_deflection, within: 2 %, note: the clamp stiffens it by under 1 %}
  - quantity: middle.von_mises
    hand: von_mises_stress(round_bending_stress(shaft1_moment / 2, d), round_torsion_stress(shaft1_torque, d))
    within: 4 %
    note: exact a diameter or more from the ends; twice the mesh accuracy
