title: Cylinder tube
description: >-
  An eighth of the tube, with closed ends. It is the 36/42 mm tube that the chosen bore needs, whose stress is higher
  than that of the published 34/40 mm one. The caps' restraint is left out.
strict: true
include: design.yaml

parameters:
  a: cylinder_bore_chosen / 2
  b: cylinder_tube_od / 2
  length: {value: cylinder_stroke, assumed: true, note: the tube taken as long as the stroke}

geometry:
  part: revolve
  angle: 90 deg
  profile: [[a, 0], [b, 0], [b, length / 2], [a, length / 2]]
material: {E: steel_modulus, nu: steel_poisson, yield: cylinder_yield, density: steel_density}

regions:
  bore: {cylinder: cylinder_bore_chosen}
  cuts: [{x: min}, {y: min}, {z: min}]
  cap: {z: max}

supports:
  - {type: symmetry, region: cuts}

loads:
  - {type: pressure, region: bore, value: air_pressure}
  - {type: force, region: cap, value: [0, 0, "piston_force(air_pressure, cylinder_bore_chosen) / 4"]}

probes:
  inside: [a, 0, length / 4]

plots:
  - title: Hoop stress through the wall
    quantity: syy
    from: [a, 0, length / 4]
    to: [b, 0, length / 4]
    hand: thick_cylinder_hoop_stress(air_pressure, 2 * a, 2 * b, 2 * x)

checks:
  - {quantity: max_von_mises, max: cylinder_allowable_stress}
  - {quantity: inside.ux, max: fit_deflection_limit, note: the seal must follow the bore}
  - quantity: inside.syy
    hand: thick_cylinder_hoop_stress(air_pressure, 2 * a, 2 * b)
    within: 4 %
    note: Lamé's solution is exact; twice the mesh accuracy
  - quantity: inside.ux
    hand: thick_cylinder_radial_displacement(air_pressure, 2 * a, 2 * b, steel_modulus, steel_poisson, 'closed')
    within: 1 %
    note: exact; with open ends it would be 14 % more
