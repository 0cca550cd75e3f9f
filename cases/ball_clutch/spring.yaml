title: Helical spring
description: >-
  The active turns, with one end fixed and the other pushed along the axis by the force at full lift. The coil shortens
  by a third, which linear theory follows well: with a helix angle of 5° that changes the rate by under 1 %.
strict: true
accept:
  buckling: >-
    The model's loaded end is free to sway. The real spring stands in the ball's bore, which guides it, and the design
    sheet gates its stable length.
include: design.yaml

parameters:
  wire_modulus: 2 * (1 + steel_poisson) * wire_shear_modulus
  solid_length: total_turns * wire_diameter

geometry: {part: spring, wire: wire_diameter, mean_diameter: coil_diameter, pitch: spring_pitch, turns: active_turns}
material: {E: wire_modulus, nu: steel_poisson, density: steel_density}

supports:
  - {type: fixed, region: start}

loads:
  - {type: force, region: end, value: [0, 0, -spring_max_force], at: [0, 0, active_turns * spring_pitch]}

probes:
  inside: [(coil_diameter - wire_diameter) / 2, 0, "round_up(active_turns / 2, 1) * spring_pitch"]

checks:
  - {quantity: max_von_mises, max: sqrt(3) * spring_allowable_shear, note: the stress at the handbook's dynamic load}
  - {quantity: max_displacement, max: free_length - solid_length, note: the coils must not close}
  - quantity: end.uz
    hand: -spring_max_force / spring_stiffness_from_geometry
    within: 2 %
    note: the rate formula leaves out the helix angle and the wire's curvature, each under 1 %
  - quantity: inside.von_mises
    hand: sqrt(3) * spring_max_shear
    within: 5 %
    note: Wahl's factor is good to about 2 %, and leaves out the bending from the helix angle
