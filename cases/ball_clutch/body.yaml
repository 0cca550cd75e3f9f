title: Cylindrical body
description: >-
  The body with its shaft bore fixed. In "torque", three balls push on the walls of their bores at the release torque.
  "running" adds the centrifugal load of the balls and of the body. The thread and the keyway are left out.
strict: true
include: design.yaml

parameters:
  body_diameter: {value: 120 mm, assumed: true}
  body_length: {value: 45 mm, assumed: true}
  recess_diameter: {value: 108 mm, assumed: true}
  recess_depth: {value: 5 mm, assumed: true}
  ball_bore: {value: ball_diameter + 0.2 mm, assumed: true}
  core: body_length - recess_depth
  R: pitch_circle / 2
  q: {value: design_torque / (3 * R), note: the model has three balls}
  out: ball_centrifugal_force
  c: cos(120 deg)
  s: sin(120 deg)
  seat: "[core - ball_diameter / 2, core]"
  twist: >-
    design_torque / (pi * shear_modulus(steel_modulus, steel_poisson) * core) * (1 / shaft_bore^2 - 1 / body_diameter^2)

geometry:
  cut:
    - part: disc
      diameter: body_diameter
      thickness: body_length
      bore: shaft_bore
      bolt_circles: [{diameter: pitch_circle, count: bore_count, hole: ball_bore}]
    - {part: cylinder, diameter: recess_diameter, length: body_length, at: [0, 0, core]}
material: {E: steel_modulus, nu: steel_poisson, yield: steel_yield, density: steel_density}

regions:
  ball_a: {cylinder: ball_bore, band: {z: seat}, near: [R, 0, core - 1 mm]}
  ball_b: {cylinder: ball_bore, band: {z: seat}, near: [c * R, s * R, core - 1 mm]}
  ball_c: {cylinder: ball_bore, band: {z: seat}, near: [c * R, -s * R, core - 1 mm]}

supports:
  - {type: fixed, region: bore}

load_cases:
  torque:
    - {type: bearing, region: ball_a, value: [0, q, 0]}
    - {type: bearing, region: ball_b, value: [-s * q, c * q, 0]}
    - {type: bearing, region: ball_c, value: [s * q, c * q, 0]}
  running:
    - {type: bearing, region: ball_a, value: [out, q, 0]}
    - {type: bearing, region: ball_b, value: [c * out - s * q, s * out + c * q, 0]}
    - {type: bearing, region: ball_c, value: [c * out + s * q, c * q - s * out, 0]}
    - {type: rotation, value: [0, 0, motor_speed / pulley_ratio]}

mesh: {accuracy: 5 %} # the stress is a few thousandths of yield

probes:
  outside: [0, body_diameter / 2, core / 2]

sections:
  chord: {x: R / 2}

checks:
  - {quantity: safety_factor, min: steel_safety_factor}
  - {quantity: max_displacement, max: seat_deflection_limit}
  - {quantity: torque.bore.reaction_mz, hand: -design_torque, within: 0.1 %, note: statics}
  - {quantity: torque.chord.force_y, hand: q, within: 0.5 %, note: statics; one ball lies beyond the chord}
  - {quantity: torque.chord.moment_z, hand: q * R / 2, within: 0.5 %, note: statics}
  - quantity: torque.outside.ux
    hand: -twist * body_diameter / 2
    within: 10 %
    note: a solid disc in torsion; the ball bores soften it a little, and the load is at one end
