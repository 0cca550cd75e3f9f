title: Pulling die
description: >-
  A half ring of trapezoidal section, held at one end and pulled through its centre of curvature by the lever's force.
  Winkler's curved-beam theory runs low here, because the curve is sharp and because the wide inner face is stressed
  most along its middle. The gate is on the model.
strict: true
include: design.yaml

parameters:
  arc: {value: 180 deg, assumed: true, note: no outline is published; the hand values are for a half ring}
  moment: lever_load_force * die_centroid_radius
  inner_stress: lever_load_force * die_total_stress
  outer_stress: >-
    curved_beam_stress(moment, die_area, die_centroid_radius, die_neutral_radius, die_outer_radius, lever_load_force)
  k: die_outer_radius / die_inner_radius
  plane_factor:
    value: >-
      2 * (k - 1) * (k^2 - 1) / (1 - k^2 + (1 + k^2) * ln(k)) / (1 + (k + 1) * (k - 1 - ln(k)) / ((k + 1) * ln(k) - 2 *
      (k - 1)))
    note: Golovin's exact stress over Winkler's, for a thin rectangle of the same radii

geometry:
  part: revolve
  angle: arc
  profile:
    - [die_inner_radius, -die_inner_width / 2]
    - [die_outer_radius, -die_outer_width / 2]
    - [die_outer_radius, die_outer_width / 2]
    - [die_inner_radius, die_inner_width / 2]
material: {E: steel_modulus, nu: steel_poisson, yield: die_yield, density: steel_density}

supports:
  - {type: fixed, region: start}

loads:
  - {type: force, region: end, value: [-lever_load_force, 0, 0]}

probes:
  inner: [0, die_inner_radius, 0]
  outer: [0, die_outer_radius, 0]

sections:
  throat: {x: 0}

plots:
  - title: Hoop stress through the critical section
    quantity: sxx
    from: [0, die_inner_radius, 0]
    to: [0, die_outer_radius, 0]
    hand: curved_beam_stress(moment, die_area, die_centroid_radius, die_neutral_radius, y, lever_load_force)

checks:
  - {quantity: safety_factor, min: die_safety_factor}
  - {quantity: max_displacement, max: die_deflection_limit}
  - quantity: inner.sxx
    hand: inner_stress
    within: 10 %
    expect: fail
    reason: >-
      The peak is a fifth above curved-beam theory, so the die carries 36 kN, not the sheet's 44 kN. That is still
      ample.
  - {quantity: throat.force_x, hand: lever_load_force, within: 0.5 %, note: statics}
  - {quantity: throat.moment_z, hand: moment, within: 0.5 %, note: "statics, about the trapezoid's centroid"}
  - quantity: outer.sxx
    hand: plane_factor * outer_stress
    within: 5 %
    note: the correction is a rectangle's, and this section is a trapezoid
  - quantity: end.ux
    hand: >-
      -half_ring_opening(lever_load_force, die_area, die_centroid_radius, die_neutral_radius, steel_modulus,
      steel_poisson)
    within: 10 %
    note: a third of this is shear, taken with a rectangle's coefficient
