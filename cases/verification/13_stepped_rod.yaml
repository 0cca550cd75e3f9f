title: ANSYS VM-WB-MECH-012, buckling of a stepped rod under loads of both signs
description: >-
  The source prints the thick diameter as 11.982 mm. Its target belongs to 11.892 mm, which doubles the second moment
  of area exactly and is used here; by beam theory 11.982 mm would give 23.09.
strict: true
units: mm-N
geometry: {part: shaft, steps: [{diameter: 11.892, length: 200}, {diameter: 10, length: 100}]}
material: {E: 200 GPa, nu: 0.3}
regions: {root: {x: min}, step: {x: 200}, tip: {x: max}}
supports:
  - {type: fixed, region: root}
loads:
  - {type: force, region: tip, value: [1000, 0, 0]}
  - {type: force, region: step, value: [-2000, 0, 0]}
checks:
  - {quantity: buckling_factor, published: 22.5, within: 3 %, note: ANSYS VM-WB-MECH-012}
