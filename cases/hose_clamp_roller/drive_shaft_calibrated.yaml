title: Drive shaft, calibrated to the published ANSYS figures
caveat: >-
  Calibrated: two dimensions were solved so that this model gives the published 20.587 MPa and 0.051224 mm. It is no
  evidence for those figures, or for the solver.
description: >-
  One of many shafts that fit. It keeps the three forces, the fixed end and the distances 40 and 54 mm, and has the
  largest deflection under the upward load and the largest stress beside a downward one, as published. For that the
  upward load has to be outermost, which is not how the machine is built; drive_shaft.yaml is the real layout.
strict: true
include: design.yaml

parameters:
  # Solved with:
  #   stressgate size cases/hose_clamp_roller/drive_shaft_calibrated.yaml neck_diameter=30.5mm:32.5mm body_length=145mm:165mm \
  #     --match max_von_mises=20.587MPa max_displacement=0.051224mm
  neck_diameter: {value: 31.07 mm, assumed: true, note: calibrated}
  body_length: {value: 157.6 mm, assumed: true, note: calibrated}
  body_diameter: {value: 38 mm, assumed: true}
  shoulder_fillet: {value: 2.5 mm, assumed: true}
  seat_width: {value: 10 mm, assumed: true}
  seat_offset: {value: 12 mm, assumed: true, note: from the shoulder to the middle of the first seat}
  tip_deflection_limit: {value: 0.1 mm, assumed: true}
  x_r2: body_length + seat_offset
  x_fc: x_r2 + shaft_span
  x_r1: x_r2 + shaft_reach
  x_end: x_r1 + seat_width / 2
  seated_beam: >-
    beam([round_segment(body_length, body_diameter, steel_modulus, steel_poisson),
          round_segment(x_end - body_length, neck_diameter, steel_modulus, steel_poisson)], fixed_support(0 mm), [
      spread_load(-shaft_reaction_2 / seat_width, x_r2 - seat_width / 2, x_r2 + seat_width / 2),
      spread_load(-clamping_force / seat_width, x_fc - seat_width / 2, x_fc + seat_width / 2),
      spread_load(shaft_reaction_1 / seat_width, x_r1 - seat_width / 2, x_end)])

geometry:
  part: shaft
  steps:
    - {diameter: body_diameter, length: body_length}
    - {diameter: neck_diameter, length: x_end - body_length, fillet: shoulder_fillet}
material: {E: steel_modulus, nu: steel_poisson, yield: mild_steel_yield, density: 7850 kg/m^3}

regions:
  root: {x: min}
  r2_seat: {cylinder: neck_diameter, band: {x: [x_r2 - seat_width / 2, x_r2 + seat_width / 2]}}
  fc_seat: {cylinder: neck_diameter, band: {x: [x_fc - seat_width / 2, x_fc + seat_width / 2]}}
  r1_seat: {cylinder: neck_diameter, band: {x: [x_r1 - seat_width / 2, x_end]}}

supports:
  - {type: fixed, region: root}

loads:
  - {type: bearing, region: r2_seat, value: [0, -shaft_reaction_2, 0]}
  - {type: bearing, region: fc_seat, value: [0, -clamping_force, 0]}
  - {type: bearing, region: r1_seat, value: [0, shaft_reaction_1, 0]}

probes:
  mid_body: [body_length / 2, body_diameter / 2, 0]

mesh: {accuracy: 1 %}

plots:
  - {title: Deflection of the axis, quantity: uy, from: [0, 0, 0], to: [x_end, 0, 0], hand: "beam_deflection(seated_beam, x)"}

checks:
  - {quantity: safety_factor, min: pin_safety_factor}
  - {quantity: max_displacement, max: tip_deflection_limit}
  - quantity: mid_body.sxx
    hand: -round_bending_stress(beam_moment(seated_beam, body_length / 2), body_diameter)
    within: 2 %
    note: Pure bending, two diameters from either end, where beam theory is exact; the tolerance is the mesh's.
  - quantity: r1_seat.uy
    hand: beam_deflection(seated_beam, x_r1)
    within: 4 %
    note: Beam theory takes the whole shoulder to be stiff at once, and the clamp to let the section swell; each is worth 1 to 2 %.
  - {quantity: max_von_mises, published: 20.587 MPa, note: Calibrated to this figure.}
  - {quantity: max_displacement, published: 0.051224 mm, note: Calibrated to this figure.}
