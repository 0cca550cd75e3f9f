title: I-beam post
description: >-
  Fixed at its foot and free at its top. In the load case "service" the arms' force acts 320 mm off the axis and bends the post
  about its weak axis. "axial" puts the same force on the axis, which is the column that Euler's formula describes.
  Buckling is judged on that; off the axis a flange would wrinkle sooner, but only at several times its yield stress.
strict: true
include: design.yaml

parameters:
  post_stress_factor: {value: 3, assumed: true, note: "the factor that the publication uses for its pin and die"}
  post_buckling_margin: {value: 5, assumed: true, note: "linear buckling knows nothing of crookedness or yield"}
  post_sway_limit: {value: post_length / 500, assumed: true}
  post_shear_stiffness: >-
    i_section_shear_coefficient(steel_poisson, post_depth, post_width, post_thickness, post_thickness) * post_area
    * steel_modulus / (2 * (1 + steel_poisson))

geometry: {part: i_beam, width: post_width, depth: post_depth, thickness: post_thickness, length: post_length}
material: {E: steel_modulus, nu: steel_poisson, yield: post_yield, density: steel_density}

regions:
  foot: {z: min}
  head: {z: max}

supports:
  - {type: fixed, region: foot}

load_cases:
  service:
    - {type: force, region: head, value: [0, 0, -lever_fulcrum_reaction], at: [0, arm_length, post_length]}
  axial:
    - {type: force, region: head, value: [0, 0, -lever_fulcrum_reaction]}

probes:
  flange: [0, post_depth / 2, post_length / 2]

plots:
  - title: Sway
    quantity: uy
    load_case: service
    from: [0, 0, 0]
    to: [0, 0, post_length]
    hand: post_moment * z^2 / (2 * steel_modulus * post_ixx)

checks:
  - {quantity: safety_factor, min: post_stress_factor}
  - {quantity: max_displacement, max: post_sway_limit}
  - {quantity: axial.buckling_factor, min: post_buckling_margin}
  - quantity: service.flange.szz
    hand: -(post_bending_stress + lever_fulcrum_reaction / post_area)
    within: 2 %
    note: Beam theory is exact four widths from either end; the tolerance is the mesh's.
  - quantity: service.head.uy
    hand: post_moment * post_length^2 / (2 * steel_modulus * post_ixx)
    within: 3 %
    note: The clamp keeps the wide flanges from contracting near the foot, which is worth about 1 %.
  - quantity: axial.buckling_factor
    hand: post_buckling_load / lever_fulcrum_reaction
    within: 5 %
    note: Euler's 985.7 kN leaves out shear. In this thin web and these wide flanges that is 2.7 %, by the next check.
  - quantity: axial.buckling_factor
    hand: 1 / (1 / post_buckling_load + 1 / post_shear_stiffness) / lever_fulcrum_reaction
    within: 2 %
    note: Euler with Engesser's correction for shear. It ignores that the flanges' free ends bend, about 0.7 %.
  - quantity: axial.buckling_factor
    published: 23193570.34 N / lever_fulcrum_reaction
    note: >-
      The published 23194 kN has two slips. It takes the web as 40 mm high, not 60 (× 1.47), and the effective length
      as L/2, not 2L (× 16).
