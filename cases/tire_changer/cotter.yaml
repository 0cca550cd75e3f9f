title: Cotter joint, cotter
description: >-
  In "tension" the spigot and the socket press on opposite edges. In "torque" they press on its flat sides and bend it
  the thin way, which the sheet leaves out and which governs. It is a deep beam, so the gate is on the model. Each set
  of loads balances. There is no taper and no friction.
strict: true
include: design.yaml

parameters:
  length: {value: 4 * cotter_rod_dia, assumed: true}
  r1: cotter_socket_dia / 2
  r2: cotter_spigot_dia / 2
  r4: cotter_socket_collar_dia / 2
  spigot_drive: {value: gear_shaft_torque / (1.5 * r2), note: on the outer half of each side of the spigot's slot}
  socket_drive: gear_shaft_torque / (r1 + r2)
  edge_moment:
    value: load_design * r4 / 4
    note: for even pressure; cotter_bending takes the socket's as falling outward, and is smaller

geometry: {part: block, size: [cotter_width, length, cotter_thickness], at: [0, -length / 2, 0]}
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

regions:
  spigot: {x: max, band: {y: [-r2, r2]}}
  socket: [{x: min, band: {y: [r2, r4]}}, {x: min, band: {y: [-r4, -r2]}}]
  spigot_a: {z: max, band: {y: [r2 / 2, r2]}}
  spigot_b: {z: min, band: {y: [-r2, -r2 / 2]}}
  socket_a: {z: min, band: {y: [r2, r1]}}
  socket_b: {z: max, band: {y: [-r1, -r2]}}

inertia_relief: true

load_cases:
  tension:
    - {type: force, region: spigot, value: [-load_design, 0, 0]}
    - {type: force, region: socket, value: [load_design, 0, 0]}
  torque:
    - {type: force, region: spigot_a, value: [0, 0, -spigot_drive]}
    - {type: force, region: spigot_b, value: [0, 0, spigot_drive]}
    - {type: force, region: socket_a, value: [0, 0, socket_drive]}
    - {type: force, region: socket_b, value: [0, 0, -socket_drive]}

probes:
  pressed: [cotter_width, 0, cotter_thickness / 2]

sections:
  middle: {y: 0}
  shear_plane: {y: r2}

checks:
  - {quantity: safety_factor, min: structure_safety_factor}
  - {quantity: max_displacement, max: joint_deflection_limit}
  - quantity: tension.pressed.sxx
    hand: -cotter_spigot_crushing
    within: 4 %
    note: the pressure itself; twice the mesh accuracy
  - {quantity: tension.middle.moment_z, hand: -edge_moment, within: 0.5 %, note: statics}
  - quantity: torque.shear_plane.moment_x
    hand: socket_drive * (r1 - r2) / 2
    within: 1 %
    note: statics, between the spigot and the socket
