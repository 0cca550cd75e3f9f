title: Roller-3 pin
description: >-
  The roller and both reactions press on seats, and the design's torque runs from end to end. The sheet puts the load at
  a point; spread across the roller it bends the pin a quarter less. The loads balance; the supports only fix the frame
  in which deflection is measured.
strict: true
include: design.yaml

parameters:
  d: pin3_diameter_chosen
  seat_width: {value: 4 mm, assumed: true}
  roller_width: {value: strip_width, assumed: true}
  length: pin3_span + seat_width
  roller: seat_width / 2 + pin3_load_position
  roller_start: roller - roller_width / 2
  roller_end: roller + roller_width / 2
  pin_beam: >-
    beam(round_segment(length, d, steel_modulus, steel_poisson), [simple_support(0), simple_support(length)],
    [spread_load(pin3_reaction_c / seat_width, 0, seat_width), spread_load(-bending_force / roller_width, roller_start,
    roller_end), spread_load(pin3_reaction_d / seat_width, pin3_span, length)])

geometry: {part: cylinder, axis: x, diameter: d, length: length}
material: {E: steel_modulus, nu: steel_poisson, yield: mild_steel_yield, density: 7850 kg/m^3}

regions:
  seat_c: {band: {x: [0, seat_width]}}
  seat_d: {band: {x: [pin3_span, length]}}
  roller_seat: {band: {x: [roller_start, roller_end]}}
  twist_datum: {x: min, band: {y: [0, d]}}

supports:
  - {type: pinned, region: start}
  - {type: pinned, region: end, hold: [y, z]}
  - {type: pinned, region: twist_datum, hold: [z]}

loads:
  - {type: bearing, region: seat_c, value: [0, pin3_reaction_c, 0]}
  - {type: bearing, region: seat_d, value: [0, pin3_reaction_d, 0]}
  - {type: bearing, region: roller_seat, value: [0, -bending_force, 0]}
  - {type: moment, region: start, value: [-rolling_torque, 0, 0]}
  - {type: moment, region: end, value: [rolling_torque, 0, 0]}

probes:
  bottom: [roller, -d / 2, 0]
  axis: [roller, 0, 0]

sections:
  middle: {x: roller}

checks:
  - {quantity: safety_factor, min: pin_safety_factor}
  - {quantity: max_displacement, max: roller_deflection_limit}
  - {quantity: end.reaction_y, hand: 0 N, within: 0.01 * bending_force, note: the calculated reactions balance the load}
  - quantity: middle.moment_z
    hand: beam_moment(pin_beam, roller)
    within: 1 %
    note: statics, with the load spread along the roller
  - quantity: bottom.sxz
    hand: -round_torsion_stress(rolling_torque, d)
    within: 4 %
    note: exact for a round bar; twice the mesh accuracy
  - quantity: axis.uy
    hand: beam_deflection(pin_beam, roller)
    within: 10 %
    note: the span is two diameters, so a third of this is shear, and the seats squeeze the section
