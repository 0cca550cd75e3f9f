title: Cotter joint, socket
description: >-
  In "tension", as the sheet calculates it, the cotter pulls on the ends of the slots. In "service" the spigot's collar
  presses on the mouth and the cotter drives the slots' sides with the shaft's torque. The sheet's stresses are means
  and leave out the torque, so the gate is on the model. Corners are sharp, and there is no friction.
strict: true
include: design.yaml

parameters:
  rod_length: {value: 2 * cotter_rod_dia, assumed: true}
  floor_thickness: {value: cotter_end_length, assumed: true}
  collar_length: {value: cotter_end_length + cotter_width / 4, assumed: true}
  floor: rod_length + floor_thickness
  slot_start: floor + cotter_end_length
  slot_end: slot_start + cotter_width
  slot_middle: (slot_start + slot_end) / 2
  length: slot_end + cotter_end_length
  side: cotter_thickness / 2
  wall_radius: (cotter_socket_dia + cotter_spigot_dia) / 4
  drive: gear_shaft_torque / (2 * wall_radius)

geometry:
  cut:
    - part: shaft
      steps:
        - {diameter: cotter_rod_dia, length: rod_length}
        - {diameter: cotter_socket_dia, length: length - rod_length - collar_length}
        - {diameter: cotter_socket_collar_dia, length: collar_length}
    - {part: cylinder, axis: x, diameter: cotter_spigot_dia, length: length, at: [floor, 0, 0]}
    - part: block
      size: [cotter_width, 2 * cotter_socket_collar_dia, cotter_thickness]
      at: [slot_start, -cotter_socket_collar_dia, -side]
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

regions:
  root: {x: min}
  mouth: {x: max}
  slots: {x: slot_end, count: 2}
  side_a: {near: [slot_middle, wall_radius, side]}
  side_b: {near: [slot_middle, -wall_radius, -side]}

supports:
  - {type: fixed, region: root}

load_cases:
  tension:
    - {type: force, region: slots, value: [load_design, 0, 0]}
  service:
    - {type: force, region: mouth, value: [-load_design, 0, 0]}
    - {type: force, region: side_a, value: [0, 0, drive], at: [slot_middle, wall_radius, side]}
    - {type: force, region: side_b, value: [0, 0, -drive], at: [slot_middle, -wall_radius, -side]}

mesh: {accuracy: 5 %} # many sharp corners, and a wide margin

probes:
  rod: [rod_length / 2, cotter_rod_dia / 2, 0]

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - {quantity: max_displacement, max: joint_deflection_limit}
  - quantity: tension.rod.sxx
    hand: cotter_rod_tension
    within: 4 %
    note: a diameter from the clamp and from the shoulder; the tolerance is for the mesh
  - quantity: service.rod.sxz
    hand: cotter_rod_torsion
    within: 4 %
    note: exact for a round bar; the tolerance is for the mesh
