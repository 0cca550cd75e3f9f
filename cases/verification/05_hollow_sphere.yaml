title: NAFEMS FV42, radial vibration of a thick hollow sphere
description: >-
  A narrow wedge of the sphere, cut by three planes through its centre. On frictionless cuts it keeps every radial
  mode, and the modes that vary across it lie above the fifth.
strict: true
accept:
  hidden_modes: the benchmark asks only for the radial modes, which are symmetric about every cut
parameters:
  wedge: 4 deg
geometry:
  part: revolve
  angle: wedge
  profile:
    - [1.8 m, 0]
    - {at: [6 m, 0], name: equator}
    - {at: [6 m * cos(wedge), 6 m * sin(wedge)], arc_about: [0, 0]}
    - {at: [1.8 m * cos(wedge), 1.8 m * sin(wedge)], name: cone}
    - {at: [1.8 m, 0], arc_about: [0, 0]}
material: {E: 200 GPa, nu: 0.3, density: 8000 kg/m^3}
regions:
  cuts: [equator, cone, {y: min}, {near: [4 m * cos(wedge), 4 m * sin(wedge), 0.2 m]}]
supports:
  - {type: frictionless, region: cuts}
checks:
  - {quantity: frequency_1, published: 369.91 Hz, within: 3 %, note: NAFEMS FV42}
  - {quantity: frequency_2, published: 838.03 Hz, within: 3 %, note: NAFEMS FV42}
  - {quantity: frequency_3, published: 1451.2 Hz, within: 3 %, note: NAFEMS FV42}
  - {quantity: frequency_4, published: 2117.0 Hz, within: 3 %, note: "NAFEMS FV42, from the frequency equation; printed as 2111.7"}
  - {quantity: frequency_5, published: 2795.8 Hz, within: 3 %, note: NAFEMS FV42}
