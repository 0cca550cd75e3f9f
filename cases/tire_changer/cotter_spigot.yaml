title: Cotter joint, spigot
description: >-
  In "tension", as the sheet calculates it, the cotter pulls on the end of the slot. In "service" the socket presses on
  the collar and the cotter drives the slot's sides with the shaft's torque. The sheet's stresses are means and leave
  out the torque, so the gate is on the model. Corners are sharp, and there is no friction.
strict: true
include: design.yaml

parameters:
  rod_length: {value: 2 * cotter_rod_dia, assumed: true}
  contact_radius: {value: 3 / 8 * cotter_spigot_dia, assumed: true, note: the cotter drives the outer half of each side}
  collar_face: rod_length + cotter_collar_thickness
  slot_start: collar_face + cotter_end_length
  slot_end: slot_start + cotter_width
  slot_middle: (slot_start + slot_end) / 2
  side: cotter_thickness / 2
  drive: gear_shaft_torque / (2 * contact_radius)

geometry:
  cut:
    - part: shaft
      steps:
        - {diameter: cotter_rod_dia, length: rod_length}
        - {diameter: cotter_spigot_collar_dia, length: cotter_collar_thickness}
        - {diameter: cotter_spigot_dia, length: cotter_width + 2 * cotter_end_length}
    - part: block
      size: [cotter_width, 2 * cotter_spigot_dia, cotter_thickness]
      at: [slot_start, -cotter_spigot_dia, -side]
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

regions:
  root: {x: min}
  collar: {x: collar_face}
  slot: {x: slot_end}
  side_a: {z: side, band: {y: [cotter_spigot_dia / 4, cotter_spigot_dia]}}
  side_b: {z: -side, band: {y: [-cotter_spigot_dia, -cotter_spigot_dia / 4]}}

supports:
  - {type: fixed, region: root}

load_cases:
  tension:
    - {type: force, region: slot, value: [load_design, 0, 0]}
  service:
    - {type: force, region: collar, value: [-load_design, 0, 0]}
    - {type: force, region: side_a, value: [0, 0, drive], at: [slot_middle, contact_radius, side]}
    - {type: force, region: side_b, value: [0, 0, -drive], at: [slot_middle, -contact_radius, -side]}

mesh: {accuracy: 5 %} # many sharp corners, and a wide margin

probes:
  rod: [rod_length / 2, cotter_rod_dia / 2, 0]

sections:
  beside_slot: {x: slot_middle}

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - {quantity: max_displacement, max: joint_deflection_limit}
  - quantity: tension.rod.sxx
    hand: cotter_rod_tension
    within: 4 %
    note: a diameter from the clamp and from the collar; the tolerance is for the mesh
  - quantity: service.rod.sxz
    hand: cotter_rod_torsion
    within: 4 %
    note: exact for a round bar; the tolerance is for the mesh
  - quantity: tension.beside_slot.membrane
    hand: cotter_spigot_tension
    within: 2 %
    note: the sheet takes the slot's section as a rectangle, which leaves 0.5 % too little metal
