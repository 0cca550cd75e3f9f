title: Spur tooth of gear 5
description: >-
  Half the face of three involute teeth, with the whole tooth force at the tip of the middle one, along the line of
  action. Lewis's formula leaves out the root fillet, and the published J allows only 1.3 for it. The fillet assumed
  here is a small arc, sharper than a hob leaves, and gives 1.7 on a thinner root. The gate is on the model. Flank
  pressure is gated on the design sheet.
strict: true
include: design.yaml

parameters:
  root_fillet: {value: 0.3 * spur_module, assumed: true}
  tooth_deflection_limit: {value: spur_module / 100, assumed: true, note: well inside the backlash}
  half_face: spur_face_width_56_chosen / 2
  tip_radius: spur_outside_dia_5 / 2
  tip_angle:
    value: acos(spur_pitch_dia_5 * cos(pressure_angle) / spur_outside_dia_5)
    note: the pressure angle at the tip
  base_half_angle: 90 deg / spur_teeth_5 + tan(pressure_angle) * 1 rad - pressure_angle
  tip_half_angle: base_half_angle - tan(tip_angle) * 1 rad + tip_angle
  load_angle: tip_angle - tip_half_angle
  force: shaft3_normal_load / 2

  # The section where the fillets slope at 30°. They meet radial flanks, inside the base circle.
  base_radius: spur_pitch_dia_5 / 2 * cos(pressure_angle)
  centre_radius: spur_root_dia_5 / 2 + root_fillet
  centre_angle: base_half_angle + asin(root_fillet / centre_radius)
  root_thickness: 2 * (centre_radius * sin(centre_angle) - root_fillet * cos(30 deg))
  load_height: base_radius / cos(load_angle) - centre_radius * cos(centre_angle) + root_fillet * sin(30 deg)
  root_stress: tooth_fillet_stress(force * cos(load_angle), half_face, root_thickness, load_height, root_fillet)
  filleted_lewis_stress: lewis_stress(spur_force_56, 2 * half_face, spur_module, spur_geometry_factor)

geometry:
  part: gear
  module: spur_module
  teeth: spur_teeth_5
  pressure_angle: pressure_angle
  dedendum: spur_dedendum
  fillet: root_fillet
  width: half_face
  bore: shaft3_diameter_chosen
  sector: 3
material: {E: steel_modulus, nu: steel_poisson, yield: spur_allowable, density: steel_density}

regions:
  hub: [bore, cuts]
  tension_side: fillet_1

supports:
  - {type: fixed, region: hub}
  - {type: symmetry, region: start}

loads:
  - type: force
    region: tip
    value: [-force * sin(load_angle), force * cos(load_angle), 0]
    at: [tip_radius * cos(tip_half_angle), -tip_radius * sin(tip_half_angle), half_face / 2]

checks:
  - {quantity: safety_factor, min: 1, note: no yield under the steady load}
  - quantity: tension_side.max_principal
    max: spur_allowable / (spur_load_factor * spur_safety_factor)
    expect: fail
    reason: >-
      With the published load factors and factor of safety the root is overstressed. A face of 50 mm passes; a larger
      fillet would need less.
  - {quantity: max_displacement, max: tooth_deflection_limit}
  - quantity: tension_side.max_principal
    hand: root_stress
    within: 15 %
    note: the fillet factor is a fit to plane models, and the middle of a wide face carries more than its ends
  - quantity: tension_side.max_principal
    hand: filleted_lewis_stress
    within: 15 %
    expect: fail
    reason: The published J, one value for all six gears, gives under two thirds of this root's stress.
  - {quantity: hub.reaction_y, hand: -force * cos(load_angle), within: 1 %, note: statics}
