title: ANSYS VM35, bimetal strip
description: >-
  Half the width is modelled. The root is a plane of symmetry and is held vertically at one point, so the strip curls
  freely across its width.
strict: true
accept:
  bonded: the two metals of a bimetal strip are joined over their whole face
  large_deflection: the benchmark is defined as linear, and its targets come from linear theory
units: in-lbf
parameters:
  t: 0.05 in
geometry:
  assembly:
    - {part: block, name: lower, size: [10, 0.5, t], at: [0, 0, -t]}
    - {part: block, name: upper, size: [10, 0.5, t]}
material: {E: 3e7 psi, nu: 0, expansion: 1e-5 1/degF}
bodies:
  - {name: upper, material: {E: 3e7 psi, nu: 0, expansion: 2e-5 1/degF}}
regions: {root: {x: min}, centre_plane: {y: min}, root_centre: {point: [0, 0, 0]}}
supports:
  - {type: symmetry, region: root}
  - {type: symmetry, region: centre_plane}
  - {type: displacement, region: root_centre, uz: 0}
loads:
  - {type: temperature, value: 100 degF}
probes:
  tip: [10, 0, 0]
  upper_face: [5, 0, t]
  lower_face: [5, 0, -t]
checks:
  - {quantity: tip.uz, published: -0.750 in, within: 3 %, note: ANSYS VM35}
  - {quantity: tip.ux, published: 0.015 in, within: 3 %, note: ANSYS VM35}
  - {quantity: upper_face.sxx, published: 7500 psi, within: 3 %, note: ANSYS VM35}
  - {quantity: lower_face.sxx, published: -7500 psi, within: 3 %, note: ANSYS VM35}
