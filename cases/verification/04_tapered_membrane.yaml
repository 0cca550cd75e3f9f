title: NAFEMS FV32, in-plane vibration of a tapered membrane
description: Half the thickness is modelled, which leaves only the modes in the plane.
strict: true
accept:
  hidden_modes: the benchmark asks only for the modes in the plane, which are the symmetric ones
units: m-N
geometry: {part: extrude, length: 0.025, profile: [[0, -2.5], [10, -0.5], [10, 0.5], [0, 2.5]]}
material: {E: 200 GPa, nu: 0.3, density: 8000 kg/m^3}
regions: {root: {x: min}, mid_plane: {z: min}}
supports:
  - {type: fixed, region: root}
  - {type: frictionless, region: mid_plane}
checks:
  - {quantity: frequency_1, published: 44.623 Hz, within: 3 %, note: NAFEMS FV32}
  - {quantity: frequency_2, published: 130.03 Hz, within: 3 %, note: NAFEMS FV32}
  - {quantity: frequency_3, published: 162.70 Hz, within: 3 %, note: NAFEMS FV32}
  - {quantity: frequency_4, published: 246.05 Hz, within: 3 %, note: NAFEMS FV32}
  - {quantity: frequency_5, published: 379.90 Hz, within: 3 %, note: NAFEMS FV32}
  - {quantity: frequency_6, published: 391.44 Hz, within: 3 %, note: NAFEMS FV32}
