title: Stress linearisation in a thick pipe
description: >-
  A quarter of a closed pipe under inside pressure, cut radially through its wall. The targets are Lamé's stresses,
  integrated over the cut. Only the stress that crosses the cut is bent, and the radial stress counts by its mean. Lamé's
  axial stress is even, so this is the rule of ASME VIII-2 Annex 5-A. Bending every component would give 194.25 MPa, and
  the bore itself carries 230.94 MPa.
strict: true
parameters:
  a: 100 mm
  b: 200 mm
  length: 100 mm
  p: 100 MPa
  axial: p * a^2 / (b^2 - a^2)
  hoop_force: p * a * length
  hoop_moment: axial * b^2 * length * (ln(b / a) - (b^2 - a^2) / (2 * a * b))
geometry: {part: revolve, angle: 90 deg, profile: [[a, 0], [b, 0], [b, length], [a, length]]}
material: {E: 200 GPa, nu: 0.3}
regions:
  planes: [{x: min}, {y: min}, {z: min}]
  bore: {cylinder: 2 * a}
  pulled: {z: max}
supports:
  - {type: symmetry, region: planes}
loads:
  - {type: pressure, region: bore, value: p}
  - {type: pressure, region: pulled, value: -axial}
sections:
  wall: {at: [0, 0, 0], normal: [-1, 1, 0]}  # at 45°, so that it passes through the elements
checks:
  - {quantity: wall.membrane, hand: 115.47 MPa, within: 0.5 %, note: "Lamé, linearised"}
  - {quantity: wall.membrane_bending, hand: 156.52 MPa, within: 0.5 %, note: "Lamé, with only the hoop stress bent"}
  - {quantity: wall.force_y, hand: hoop_force * cos(45 deg), within: 0.5 %, note: statics}
  - {quantity: wall.moment_z, hand: hoop_moment, within: 0.5 %, note: "Lamé, a bending stress of 45.48 MPa"}
