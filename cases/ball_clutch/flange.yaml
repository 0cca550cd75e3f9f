title: Base flange
description: >-
  The flange at the release torque, with three balls on their flanks and the bore fixed. Each ball's force is spread
  over its flank, so this gives the bulk stress. The 700 MPa under a ball, on a patch 0.14 mm across, is Hertz's, and
  the design sheet gates it.
strict: true
include: design.yaml

parameters:
  flange_diameter: {value: 110 mm, assumed: true}
  flange_thickness: {value: 12 mm, assumed: true}
  ring_width: {value: 14 mm, assumed: true}
  ring_height: {value: 6 mm, assumed: true}
  hub_diameter: {value: 36 mm, assumed: true}
  hub_length: {value: 25 mm, assumed: true}
  groove_count: {value: 6, assumed: true}
  groove_width: ball_diameter * sin(flank_angle)
  groove_depth: groove_width / 2 * tan(flank_angle)
  top: flange_thickness + ring_height
  R: pitch_circle / 2
  q: {value: design_torque / (3 * R), note: the model has three balls}
  thrust: {value: q * (force_ratio + friction), note: the spring's force and the friction in the ball's bore}
  aside: groove_width / 4
  level: top - groove_depth / 2
  c: cos(120 deg)
  s: sin(120 deg)
  web_radius: (hub_diameter / 2 + R - ring_width / 2) / 2

geometry:
  cut:
    - part: revolve
      profile:
        - [shaft_bore / 2, -hub_length]
        - [hub_diameter / 2, -hub_length]
        - [hub_diameter / 2, 0]
        - [flange_diameter / 2, 0]
        - [flange_diameter / 2, flange_thickness]
        - [R + ring_width / 2, flange_thickness]
        - [R + ring_width / 2, top]
        - [R - ring_width / 2, top]
        - [R - ring_width / 2, flange_thickness]
        - [shaft_bore / 2, flange_thickness]
    - part: extrude
      axis: x
      profile: [[0, top - groove_depth], [groove_width, top + groove_depth], [-groove_width, top + groove_depth]]
      length: 2 * ring_width
      at: [R - ring_width, 0, 0]
      repeat: {count: groove_count, around: z}
material: {E: steel_modulus, nu: steel_poisson, yield: steel_yield, density: steel_density}

regions:
  bore: {cylinder: shaft_bore}
  flank_a: {near: [R, aside, level]}
  flank_b: {near: [c * R - s * aside, s * R + c * aside, level]}
  flank_c: {near: [c * R + s * aside, c * aside - s * R, level]}

supports:
  - {type: fixed, region: bore}

loads:
  - {type: force, region: flank_a, value: [0, q, -thrust]}
  - {type: force, region: flank_b, value: [-s * q, c * q, -thrust]}
  - {type: force, region: flank_c, value: [s * q, c * q, -thrust]}

mesh: {accuracy: 5 %} # the stress is a thousandth of yield

sections:
  web: {x: web_radius}

checks:
  - {quantity: safety_factor, min: steel_safety_factor}
  - {quantity: max_displacement, max: seat_deflection_limit}
  - quantity: bore.reaction_mz
    hand: -design_torque
    within: 1 %
    note: statics; the middle of a flank lies just inside the pitch circle
  - {quantity: bore.reaction_z, hand: 3 * thrust, within: 0.1 %, note: statics}
  - {quantity: web.force_y, hand: q, within: 0.5 %, note: statics; one ball lies beyond this chord}
  - quantity: web.moment_y
    hand: thrust * (sqrt(R^2 - aside^2) - web_radius)
    within: 1 %
    note: statics, with the thrust at the middle of the flank
