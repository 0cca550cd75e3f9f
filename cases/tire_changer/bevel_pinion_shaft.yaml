title: Bevel pinion shaft
description: >-
  The overhang, clamped at its bearing, with the tooth force at the pinion's mean radius. The keyway is gated on the
  design sheet.
strict: true
include: design.yaml

parameters:
  d: pinion_shaft_diameter_chosen
  L: pinion_shaft_overhang
  twist: shaft_twist(bevel_pinion_torque, L, shear_modulus(steel_modulus, steel_poisson), d)

geometry: {part: cylinder, axis: x, diameter: d, length: L}
material: {E: steel_modulus, nu: steel_poisson, yield: shaft_yield, density: steel_density}

supports:
  - {type: fixed, region: start}

loads:
  - type: force
    region: end
    value: [-pinion_shaft_axial_force, -pinion_shaft_radial_force, pinion_shaft_tangential_force]
    at: [L, pinion_shaft_mean_radius, 0]

probes:
  middle: [L / 2, 0, -d / 2]

plots:
  - title: Deflection along the tangential force
    quantity: uz
    from: [0, 0, 0]
    to: [L, 0, 0]
    hand: beam_deflection(pinion_shaft_tangential_beam, x)

checks:
  - {quantity: max_von_mises, max: 2 * shaft_allowable_shear, note: "the working shear stress, as a tensile one"}
  - quantity: max_displacement
    max: gear_deflection_limit + sin(twist) * d / 2
    note: twist moves the surface, but not the gear's axis
  - quantity: end.uz
    hand: beam_deflection(pinion_shaft_tangential_beam, L)
    within: 3 %
    note: four diameters long, so the clamp stiffens it by 1 to 2 %
  - quantity: middle.sxx
    hand: round_bending_stress(pinion_shaft_tangential_force * L / 2, d) - pinion_shaft_axial_force / circle_area(d)
    within: 4 %
    note: exact this far from the ends; twice the mesh accuracy
  - {quantity: start.reaction_mx, hand: -bevel_pinion_torque, within: 0.1 %, note: statics}
