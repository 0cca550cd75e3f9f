title: NAFEMS FV52, modes in the plate's plane
description: Half the thickness on a plane of symmetry, which keeps the bending modes from cutting in among these.
strict: true
accept:
  hidden_modes: only the modes in the plane are wanted here; 06b has the bending modes
units: m-N
geometry: {part: block, size: [10, 10, 0.5]}
material: {E: 200 GPa, nu: 0.3, density: 8000 kg/m^3}
regions: {mid_plane: {z: min}}
supports:
  - {type: frictionless, region: mid_plane}
checks:
  - {quantity: frequency_4, published: 193.59 Hz, within: 3 %, note: "NAFEMS FV52, mode 8"}
  - {quantity: frequency_5, published: 206.19 Hz, within: 3 %, note: "NAFEMS FV52, mode 9"}
  - {quantity: frequency_6, published: 206.19 Hz, within: 3 %, note: "NAFEMS FV52, mode 10"}
