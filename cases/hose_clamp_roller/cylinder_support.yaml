title: Cylinder support
description: >-
  The publication gives two areas, 70 × 91 and 70 × 20 mm, and checks only direct stress and shear on them. Here they
  are taken as a plate held along one edge, with the cylinder's push on the other, where bending governs.
strict: true
include: design.yaml

parameters:
  support_deflection_limit: {value: 0.1 mm, assumed: true, note: a tenth of the thinnest strip}
  support_beam: >-
    beam(rectangle_segment(support_length, support_width, support_thickness, steel_modulus, steel_poisson),
         fixed_support(0 mm), [point_load(-support_load, support_length)])

geometry: {part: block, size: [support_length, support_thickness, support_width]}
material: {E: steel_modulus, nu: steel_poisson, yield: support_yield, density: 7850 kg/m^3}

regions:
  root: {x: min}
  free_edge: {x: max}

supports:
  - {type: fixed, region: root}

loads:
  - {type: force, region: free_edge, value: [0, -support_load, 0]}

probes:
  mid_length: [support_length / 2, support_thickness, support_width / 4]

sections:
  held_edge: {x: min}

plots:
  - title: Bending stress along the top face
    quantity: sxx
    from: [0, support_thickness, support_width / 4]
    to: [support_length, support_thickness, support_width / 4]
    hand: support_bending_stress * (1 - x / support_length)

checks:
  - {quantity: max_von_mises, max: support_allowable_stress}
  - {quantity: max_displacement, max: support_deflection_limit}
  - quantity: mid_length.sxx
    hand: support_bending_stress / 2
    within: 4 %
    note: Statics fixes the mean across the width; a plate this wide departs from the mean by about 2 %.
  - quantity: free_edge.uy
    hand: beam_deflection(support_beam, support_length)
    within: 9 %
    note: Timoshenko's beam. A wide plate is stiffer than a beam by up to ν² = 9 %.
  - quantity: held_edge.membrane_bending
    hand: von_mises_stress(support_bending_stress, support_shear_stress)
    within: 1 %
    note: M/Z and the mean shear over the whole width. The largest stress is local, and so a little higher.
