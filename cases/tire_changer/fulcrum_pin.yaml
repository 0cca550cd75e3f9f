title: Fulcrum pin
description: >-
  Half the pin, in double shear, with even pressure from the lever and from an arm. It is only 1.5 diameters long, so
  the pressure is as large as the bending stress and beam theory is rough. The gate is on the model.
strict: true
include: design.yaml

parameters:
  eye: lever_width / 2
  length: eye + arm_width
  even_moment:
    value: arm_force * (arm_width / 2 + lever_width / 4)
    note: pin_moment takes the arm's pressure as falling outward, and is smaller

geometry: {part: cylinder, axis: x, diameter: pin_diameter, length: length}
material: {E: steel_modulus, nu: steel_poisson, yield: pin_yield, density: steel_density}

regions:
  lever_seat: {band: {x: [0, eye]}}
  arm_seat: {band: {x: [eye, length]}}
  twist_datum: {x: max, band: {y: [0, pin_diameter]}}

supports:
  - {type: symmetry, region: start}
  - {type: pinned, region: end, hold: [y, z]}
  - {type: pinned, region: twist_datum, hold: [z]}

loads:
  - {type: bearing, region: lever_seat, value: [0, -lever_fulcrum_reaction / 2, 0]}
  - {type: bearing, region: arm_seat, value: [0, arm_force, 0]}

probes:
  pressed: [0, pin_diameter / 2, 0]

sections:
  middle: {x: min}
  shear_plane: {x: eye}

checks:
  - {quantity: safety_factor, min: pin_safety_factor}
  - {quantity: max_displacement, max: fit_deflection_limit}
  - quantity: pressed.syy
    hand: -4 / pi * pin_bearing
    within: 4 %
    note: the peak of a cosine pressure; twice the mesh accuracy
  - {quantity: middle.moment_z, hand: even_moment, within: 0.5 %, note: statics}
  - {quantity: shear_plane.force_y, hand: pin_shear * pin_area / 2, within: 0.5 %, note: "statics, in double shear"}
