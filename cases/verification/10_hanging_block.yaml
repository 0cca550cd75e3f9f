title: Code_Aster SSLV07, a block hanging under its own weight
description: A quarter is modelled. The exact field is quadratic, so any mesh must give it to round-off.
strict: true
units: m-N
geometry: {part: block, size: [0.5, 0.5, 3]}
material: {E: 200 GPa, nu: 0.3, density: 7800 kg/m^3}
regions:
  planes: [{x: min}, {y: min}]
  upper: {z: max}
  hook: {point: [0, 0, 3]}
supports:
  - {type: symmetry, region: planes}
  - {type: displacement, region: hook, uz: 0}
loads:
  - {type: gravity, value: [0, 0, -9.81 m/s^2]}
  - {type: pressure, region: upper, value: -229554 Pa}
probes:
  foot: [0, 0, 0]
  foot_edge: [0.5, 0, 0]
  middle: [0, 0, 1.5]
  head_edge: [0.5, 0, 3]
checks:
  - {quantity: foot.uz, published: -1.721655e-6 m, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
  - {quantity: foot_edge.uz, published: -1.707308e-6 m, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
  - {quantity: middle.uz, published: -1.291241e-6 m, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
  - {quantity: head_edge.ux, published: -1.721655e-7 m, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
  - {quantity: head_edge.uz, published: 1.434712e-8 m, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
  - {quantity: middle.szz, published: 114777 Pa, within: 0.01 %, note: "Code_Aster SSLV07, exact"}
