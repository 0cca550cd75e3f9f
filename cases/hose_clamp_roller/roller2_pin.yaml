title: Roller-2 pin
description: >-
  The load and both reactions press on seats, and the design's torque runs from end to end. The overhang is a quarter of
  the diameter, so beam theory fails there: seat pressure and shear govern, and the gate is on the model. The loads
  balance; the supports only fix the frame in which deflection is measured.
strict: true
include: design.yaml

parameters:
  d: pin2_diameter_chosen
  seat_width: {value: pin2_overhang, assumed: true, note: the widest seats that fit the overhang}
  far: seat_width
  near: far + pin2_span
  roller: near + pin2_overhang
  length: roller + seat_width
  half: seat_width / 2
  middle: {value: near - d, note: a diameter from the heavily loaded seats}
  pin_beam: >-
    beam(round_segment(length, d, steel_modulus, steel_poisson), [simple_support(0), simple_support(length)],
    [spread_load(-pin2_reaction_far / seat_width, far - half, far + half), spread_load(pin2_reaction_near / seat_width,
    near - half, near + half), spread_load(-pin2_load / seat_width, roller - half, roller + half)])

geometry: {part: cylinder, axis: x, diameter: d, length: length}
material: {E: steel_modulus, nu: steel_poisson, yield: mild_steel_yield, density: 7850 kg/m^3}

regions:
  far_seat: {band: {x: [far - half, far + half]}}
  near_seat: {band: {x: [near - half, near + half]}}
  roller_seat: {band: {x: [roller - half, roller + half]}}
  twist_datum: {x: min, band: {y: [0, d]}}

supports:
  - {type: pinned, region: start}
  - {type: pinned, region: end, hold: [y, z]}
  - {type: pinned, region: twist_datum, hold: [z]}

loads:
  - {type: bearing, region: far_seat, value: [0, -pin2_reaction_far, 0]}
  - {type: bearing, region: near_seat, value: [0, pin2_reaction_near, 0]}
  - {type: bearing, region: roller_seat, value: [0, -pin2_load, 0]}
  - {type: moment, region: start, value: [-rolling_torque, 0, 0]}
  - {type: moment, region: end, value: [rolling_torque, 0, 0]}

probes:
  top: [middle, d / 2, 0]

sections:
  span: {x: middle}
  bearing: {x: near}

checks:
  - {quantity: safety_factor, min: pin_safety_factor}
  - {quantity: max_displacement, max: roller_deflection_limit}
  - {quantity: end.reaction_y, hand: 0 N, within: 0.01 * pin2_load, note: the calculated reactions balance the load}
  - {quantity: span.force_y, hand: pin2_reaction_far, within: 0.5 %, note: statics}
  - quantity: bearing.moment_z
    hand: beam_moment(pin_beam, near)
    within: 1 %
    note: statics, with the reaction spread along its seat
  - quantity: top.sxz
    hand: round_torsion_stress(rolling_torque, d)
    within: 4 %
    note: exact for a round bar; twice the mesh accuracy
