title: NAFEMS FV52, vibration of a solid square plate
description: >-
  As NAFEMS states it: held vertically along its four bottom edges only, so the first three modes are rigid motions.
  A line support has no stiffness in the limit, so the bending frequencies fall with every finer mesh. It is softer than
  the simple support that the targets belong to, so they are gated here as upper bounds; 06b and 06c reach them.
strict: true
units: m-N
geometry: {part: block, size: [10, 10, 1]}
material: {E: 200 GPa, nu: 0.3, density: 8000 kg/m^3}
regions:
  rim: {z: min, select: edges}
supports:
  - {type: displacement, region: rim, uz: 0}
checks:  # both limits on the fourth mode hold only if exactly three are rigid
  - {quantity: frequency_4, min: 1 Hz, max: 45.897 Hz, published: 45.897 Hz, note: NAFEMS FV52}
  - {quantity: frequency_5, max: 109.44 Hz, published: 109.44 Hz, note: NAFEMS FV52}
  - {quantity: frequency_6, max: 109.44 Hz, published: 109.44 Hz, note: NAFEMS FV52}
  - {quantity: frequency_7, max: 167.89 Hz, published: 167.89 Hz, note: NAFEMS FV52}
