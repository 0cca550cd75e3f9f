title: NAFEMS LE1, elliptic membrane
description: A quadrant between two ellipses, pulled at its rim. Half the thickness is modelled.
strict: true
units: m-N
geometry:
  part: extrude
  length: 0.05
  profile:
    - [2, 0]
    - [3.25, 0]
    - {at: [0, 2.75], ellipse_about: [0, 0], name: rim}
    - [0, 1]
    - {at: [2, 0], ellipse_about: [0, 0]}
material: {E: 210 GPa, nu: 0.3}
regions: {x0: {x: min}, y0: {y: min}, mid_plane: {z: min}}
supports:
  - {type: symmetry, region: x0}
  - {type: symmetry, region: y0}
  - {type: symmetry, region: mid_plane}
loads:
  - {type: pressure, region: rim, value: -10 MPa}
probes:
  D: [2, 0, 0.05 / sqrt(3)]  # where a parabola through the thickness takes its mean, the plane-stress value
checks:
  - {quantity: D.syy, published: 92.7 MPa, within: 3 %, note: NAFEMS LE1}
