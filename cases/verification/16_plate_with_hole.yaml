title: Plate of finite width with a central hole
description: An eighth is modelled. The target is for an endless strip, and this plate is only twice as long as it is wide.
strict: true
units: mm-N
parameters:
  half_length: 100 mm
geometry:
  part: extrude
  length: 1
  profile: [[20, 0], [half_length, 0], [half_length, 50], [0, 50], [0, 20], {at: [20, 0], arc_about: [0, 0]}]
material: {E: 210 GPa, nu: 0.3}
regions:
  planes: [{x: min}, {y: min}, {z: min}]
  pulled: {x: max}
supports:
  - {type: symmetry, region: planes}
loads:
  - {type: pressure, region: pulled, value: -100 MPa}
probes:
  edge: [0, 20, 1 / sqrt(3)]  # where a parabola through the thickness takes its mean, the plane-stress value
checks:
  - {quantity: edge.sxx, published: 372.7 MPa, within: 3 %, note: "Peterson's fit for an endless strip"}
