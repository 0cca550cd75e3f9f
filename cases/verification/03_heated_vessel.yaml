title: NAFEMS LE11, cylinder, taper and sphere under a temperature field
strict: true
units: m-N
geometry:
  part: revolve
  angle: 90 deg
  profile:
    - [1, 0]
    - [1.4, 0]
    - {at: [1.2124, 0.7], arc_about: [0, 0]}
    - [1, 1.39]
    - [1, 1.79]
    - [0.7071, 1.79]
    - [0.7071, 0.7071]
    - {at: [1, 0], arc_about: [0, 0]}
material: {E: 210 GPa, nu: 0.3, expansion: 2.3e-4 1/K}
regions:
  planes: [{x: min}, {y: min}]
  ends: [{z: min}, {z: max}]
supports:
  - {type: symmetry, region: planes}
  - {type: frictionless, region: ends}
loads:
  - {type: temperature, value: (sqrt(x^2 + y^2) + z) * 1 K/m}
probes:
  A: [1, 0, 0]
checks:
  - {quantity: A.szz, published: -105 MPa, within: 3 %, note: NAFEMS LE11}
