title: Drive shaft
description: >-
  Fixed at one end, with the two bearing reactions and the clamping force on seats along it. The published reactions
  imply the layout: bearings 40 mm apart, and the roller 14 mm beyond the nearer one.
strict: true
include: design.yaml

parameters:
  seat_width: {value: 10 mm, assumed: true}
  nip_deflection_limit: {value: 0.05 mm, assumed: true, note: "a twentieth of the thinnest strip, so the nip stays even"}
  x_r2: shaft_root_length
  x_r1: shaft_root_length + shaft_span
  x_fc: shaft_length
  x_end: x_fc + seat_width / 2
  x_mid: (x_r2 + x_r1) / 2
  seated_beam: >-
    beam(round_segment(x_end, shaft_diameter, steel_modulus, steel_poisson), fixed_support(0 mm), [
      spread_load(-shaft_reaction_2 / seat_width, x_r2 - seat_width / 2, x_r2 + seat_width / 2),
      spread_load(shaft_reaction_1 / seat_width, x_r1 - seat_width / 2, x_r1 + seat_width / 2),
      spread_load(-clamping_force / seat_width, x_fc - seat_width / 2, x_end)])

geometry: {part: cylinder, axis: x, diameter: shaft_diameter, length: x_end}
material: {E: steel_modulus, nu: steel_poisson, yield: mild_steel_yield, density: 7850 kg/m^3}

regions:
  root: {x: min}
  r2_seat: {cylinder: shaft_diameter, band: {x: [x_r2 - seat_width / 2, x_r2 + seat_width / 2]}}
  r1_seat: {cylinder: shaft_diameter, band: {x: [x_r1 - seat_width / 2, x_r1 + seat_width / 2]}}
  roller: {cylinder: shaft_diameter, band: {x: [x_fc - seat_width / 2, x_end]}}

supports:
  - {type: fixed, region: root}

load_cases:
  published:
    - {type: bearing, region: r2_seat, value: [0, -shaft_reaction_2, 0]}
    - {type: bearing, region: r1_seat, value: [0, shaft_reaction_1, 0]}
    - {type: bearing, region: roller, value: [0, -clamping_force, 0]}
  with_torque:
    - {type: bearing, region: r2_seat, value: [0, -shaft_reaction_2, 0]}
    - {type: bearing, region: r1_seat, value: [0, shaft_reaction_1, 0]}
    - {type: bearing, region: roller, value: [0, -clamping_force, 0]}
    - {type: moment, region: roller, value: [design_torque, 0, 0]}

probes:
  mid_span: [x_mid, shaft_diameter / 2, 0]
  nip: [x_fc, 0, 0]

sections:
  span: {x: x_mid}

plots:
  - title: Deflection of the axis
    quantity: uy
    load_case: published
    from: [0, 0, 0]
    to: [x_end, 0, 0]
    hand: beam_deflection(seated_beam, x)

checks:
  - {quantity: safety_factor, min: pin_safety_factor, note: the factor that the publication states for its pins}
  - {quantity: max_displacement, max: nip_deflection_limit}
  - quantity: published.span.moment_z
    hand: beam_moment(seated_beam, x_mid)
    within: 0.5 %
    note: Statics, midway between the bearings.
  - quantity: published.nip.uy
    hand: beam_deflection(seated_beam, x_fc)
    within: 10 %
    note: >-
      Timoshenko's beam. A quarter of the deflection is shear, over spans of 0.6 to 1.6 diameters, where the shear
      coefficient is good to about a third.
  - quantity: with_torque.mid_span.sxz
    hand: round_torsion_stress(design_torque, shaft_diameter)
    within: 2.5 %
    note: Exact for a round bar; the tolerance is the mesh's.
  - quantity: published.max_von_mises
    published: 20.587 MPa
    note: >-
      The publication's ANSYS run states no dimensions. The layout that its reactions imply gives about half this
      stress.
  - quantity: published.max_displacement
    published: 0.051224 mm
    note: The same run. The implied layout gives about a twentieth of this at the nip, and a fourteenth at the roller's end.
