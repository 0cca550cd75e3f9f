title: MacNeal and Harder's curved beam
strict: true
accept:
  large_deflection: the benchmark is defined as linear, and its targets come from linear theory
units: in-lbf
geometry: {part: revolve, angle: 90 deg, profile: [[4.12, 0], [4.32, 0], [4.32, 0.1], [4.12, 0.1]]}
material: {E: 1e7 psi, nu: 0.25}
regions: {root: {y: min}, tip: {x: min}}
supports:
  - {type: fixed, region: root}
load_cases:
  in_plane: [{type: force, region: tip, value: [0, 1, 0]}]
  out_of_plane: [{type: force, region: tip, value: [0, 0, 1]}]
mesh: {accuracy: 1 %}  # the default bar straddles the tolerance
checks:
  - {quantity: in_plane.tip.uy, published: 0.08854 in, within: 3 %, note: ANSYS VM187}
  - {quantity: out_of_plane.tip.uz, published: 0.5022 in, within: 3 %, note: "MacNeal and Harder, from beam theory"}
