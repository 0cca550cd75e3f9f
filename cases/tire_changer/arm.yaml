title: Arm
description: One of the two arms, welded to the post and loaded on its end face. The pin hole and the weld are left out.
strict: true
include: design.yaml

parameters:
  arm_beam: >-
    beam(rectangle_segment(arm_length, arm_width, arm_depth, steel_modulus, steel_poisson), fixed_support(0),
    point_load(-arm_force, arm_length))

geometry: {part: block, size: [arm_length, arm_depth, arm_width]}
material: {E: steel_modulus, nu: steel_poisson, yield: grade450_yield, density: steel_density}

regions:
  root: {x: min}
  end: {x: max}

supports:
  - {type: fixed, region: root}

loads:
  - {type: force, region: end, value: [0, -arm_force, 0]}

probes:
  middle: [arm_length / 2, arm_depth, arm_width / 2]

plots:
  - title: Deflection along the arm
    quantity: uy
    from: [0, arm_depth / 2, arm_width / 2]
    to: [arm_length, arm_depth / 2, arm_width / 2]
    hand: beam_deflection(arm_beam, x)

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - {quantity: max_displacement, max: arm_deflection_limit}
  - quantity: end.uy
    hand: beam_deflection(arm_beam, arm_length)
    within: 2 %
    note: the clamp stiffens it by under 1 %
  - quantity: middle.sxx
    hand: arm_stress / 2
    within: 4 %
    note: exact this far from the ends; twice the mesh accuracy
  - quantity: max_von_mises
    hand: arm_stress
    within: 3 %
    note: the cut at the weld carries the beam's M/Z; the tolerance is the mesh's
