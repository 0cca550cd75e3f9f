title: NAFEMS FV52, bending modes on a simple support that converges
description: Each side face is held in its own plane, which is the simple support of thick-plate theory.
strict: true
units: m-N
geometry: {part: block, size: [10, 10, 1]}
material: {E: 200 GPa, nu: 0.3, density: 8000 kg/m^3}
regions:
  x_sides: [{x: min}, {x: max}]
  y_sides: [{y: min}, {y: max}]
supports:
  - {type: displacement, region: x_sides, uy: 0, uz: 0}
  - {type: displacement, region: y_sides, ux: 0, uz: 0}
checks:  # modes 4 and 5 shear the plate in its plane
  - {quantity: frequency_1, published: 45.897 Hz, within: 7 %, note: "NAFEMS FV52, mode 4"}
  - {quantity: frequency_2, published: 109.44 Hz, within: 7 %, note: "NAFEMS FV52, mode 5"}
  - {quantity: frequency_3, published: 109.44 Hz, within: 7 %, note: "NAFEMS FV52, mode 6"}
  - {quantity: frequency_6, published: 167.89 Hz, within: 7 %, note: "NAFEMS FV52, mode 7"}
