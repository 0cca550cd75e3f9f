title: MacNeal and Harder's twisted beam
strict: true
units: in-lbf
geometry:
  part: extrude
  axis: x
  length: 12
  twist: 90 deg
  profile: [[-0.55, -0.16], [0.55, -0.16], [0.55, 0.16], [-0.55, 0.16]]
material: {E: 29e6 psi, nu: 0.22}
regions: {root: {x: min}, tip: {x: max}}
supports:
  - {type: fixed, region: root}
load_cases:
  along_z: [{type: force, region: tip, value: [0, 0, 1]}]
  along_y: [{type: force, region: tip, value: [0, 1, 0]}]
checks:
  - {quantity: along_z.tip.uz, published: 0.005424 in, within: 3 %, note: MacNeal and Harder}
  - {quantity: along_y.tip.uy, published: 0.001754 in, within: 3 %, note: MacNeal and Harder}
