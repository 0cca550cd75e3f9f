title: Lever
description: >-
  The pin presses in the hole, and the cylinder and the die hold the two ends. The pin and the arms to either side keep
  the lever upright, which matters only to buckling. The stress is not linear across the net section, as the sheet takes
  it: the edge is relieved beside the hole and peaks to each side of it. The gate is on the model.
strict: true
include: design.yaml

parameters:
  length: lever_effort_arm + lever_load_arm
  lever_beam: >-
    beam(rectangle_segment(length, lever_width, lever_depth, steel_modulus, steel_poisson), [simple_support(0),
    simple_support(length)], point_load(lever_fulcrum_reaction, lever_effort_arm))

geometry:
  part: plate
  size: [length, lever_depth, lever_width]
  holes: [{diameter: pin_diameter, at: [lever_effort_arm, lever_depth / 2], name: hole}]
material: {E: steel_modulus, nu: steel_poisson, yield: grade450_yield, density: steel_density}

regions:
  cylinder_end: {x: min}
  die_end: {x: max}
  hole_top: {name: hole, band: {y: [lever_depth / 2, lever_depth]}}
  hole_bottom: {name: hole, band: {y: [0, lever_depth / 2]}}

supports:
  - {type: pinned, region: cylinder_end}
  - {type: pinned, region: die_end, hold: [y, z]}
  - {type: pinned, region: hole_top, hold: [z]}
  - {type: pinned, region: hole_bottom, hold: [z]}

loads:
  - {type: bearing, region: hole, value: [0, lever_fulcrum_reaction, 0]}

probes:
  plain: [lever_effort_arm / 2, lever_depth, lever_width / 2]

sections:
  net: {x: lever_effort_arm}

plots:
  - title: Stress along the edge that the pin pushes toward
    quantity: sxx
    from: [0, lever_depth, lever_width / 2]
    to: [length, lever_depth, lever_width / 2]
    hand: -bending_stress(beam_moment(lever_beam, x), lever_inertia, lever_depth / 2)

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - quantity: max_displacement
    max: arm_deflection_limit * lever_effort_arm / length
    note: >-
      at the pin, from the line between the ends; the die moves by this times the lever's length over the cylinder's arm
  - {quantity: die_end.reaction_y, hand: -lever_load_force, within: 1 %, note: statics}
  - quantity: plain.sxx
    hand: bending_stress(cylinder_force * lever_effort_arm / 2, lever_inertia, lever_depth / 2)
    within: 4 %
    note: exact this far from the hole; twice the mesh accuracy
  - quantity: net.moment_z
    hand: -cylinder_force * lever_effort_arm
    within: 0.5 %
    note: statics; the pin's pressure points through the hole's centre, and adds no moment
  - quantity: net.membrane_bending
    hand: lever_stress_at_hole + lever_fulcrum_reaction / pi / (lever_width * (lever_depth - pin_diameter))
    within: 3 %
    note: M/Z, and the pull with which the pin spreads the hole; its pressure on the ligament adds about 1 %
  - quantity: hole.uy
    hand: beam_deflection(lever_beam, lever_effort_arm)
    within: 5 %
    note: the beam has no hole; the hole adds a few per cent
