title: ANSYS VM127, Euler column
strict: true
units: in-lbf
geometry: {part: block, size: [0.5, 0.5, 100]}
material: {E: 30e6 psi, nu: 0.3}
regions: {foot: {z: min}, head: {z: max}}
supports:
  - {type: fixed, region: foot}
loads:
  - {type: force, region: head, value: [0, 0, -1]}
checks:
  - {quantity: buckling_factor, published: 38.553, within: 3 %, note: ANSYS VM127}
