title: Scordelis and Lo's roof
description: A quarter of a cylindrical roof on end walls, under its own weight. The crown is on +x, so weight acts along -x.
strict: true
accept:
  large_deflection: the benchmark is defined as linear, and its targets come from linear theory
units: in-lbf
parameters:
  R: 25 ft
  t: 0.25 ft
  half_angle: 40 deg
  g: 9.80665 m/s^2
geometry:
  part: revolve
  angle: half_angle
  profile: [[R - t / 2, 0], [R + t / 2, 0], [R + t / 2, 25 ft], [R - t / 2, 25 ft]]
material: {E: 4.32e8 lbf/ft^2, nu: 0, density: 360 lbf/ft^3 / g}
regions: {crown: {y: min}, mid_span: {z: min}, wall: {z: max}}
supports:
  - {type: symmetry, region: crown}
  - {type: symmetry, region: mid_span}
  - {type: displacement, region: wall, ux: 0, uy: 0}
loads:
  - {type: gravity, value: [-g, 0, 0]}
probes:
  eaves: [R * cos(half_angle), R * sin(half_angle), 0]
checks:
  - {quantity: eaves.ux, published: -0.3024 ft, within: 4 %, note: "Scordelis and Lo, a shell value"}
  - {quantity: eaves.uy, published: -0.159 ft, within: 4 %, note: "Scordelis and Lo, a shell value"}
