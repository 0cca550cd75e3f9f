title: Turntable
description: >-
  The plate, clamped where it is welded to the shaft, under the tire's weight and the pressing force spread evenly.
  Bolt holes and the weld fillet are left out.
strict: true
include: design.yaml

parameters:
  table_safety_factor: {value: 3, assumed: true, note: "the factor that the publication uses for its pin and die"}
  table_deflection_limit: {value: 0.3 mm, assumed: true, note: a thousandth of the diameter}
  gauge_radius: turntable_hub_radius + 2 * turntable_thickness
  half_chord: sqrt(turntable_radius^2 - gauge_radius^2)
  segment_area: turntable_radius^2 * acos(gauge_radius / turntable_radius) / 1 rad - gauge_radius * half_chord

geometry: {part: disc, diameter: 2 * turntable_radius, thickness: turntable_thickness, bore: 2 * turntable_hub_radius}
material: {E: steel_modulus, nu: steel_poisson, yield: grade450_yield, density: steel_density}

regions:
  hub: {cylinder: 2 * turntable_hub_radius}
  table: {z: max}

supports:
  - {type: fixed, region: hub}

loads:
  - {type: pressure, region: table, value: turntable_pressure}

probes:
  gauge: [gauge_radius, 0, turntable_thickness]
  rim: [turntable_radius, 0, turntable_thickness / 2]

sections:
  chord: {x: gauge_radius}

plots:
  - title: Radial stress along the top face
    quantity: sxx
    from: [turntable_hub_radius, 0, turntable_thickness]
    to: [turntable_radius, 0, turntable_thickness]
    hand: annular_plate_radial_stress(turntable_plate, x)

checks:
  - {quantity: safety_factor, min: table_safety_factor}
  - {quantity: max_displacement, max: table_deflection_limit}
  - quantity: chord.moment_y
    hand: turntable_pressure * (2 / 3 * half_chord^3 - gauge_radius * segment_area)
    within: 0.5 %
    note: Statics of the segment beyond the chord.
  - quantity: gauge.sxx
    hand: annular_plate_radial_stress(turntable_plate, gauge_radius)
    within: 4 %
    note: Plate theory, two thicknesses from the clamp; twice the mesh accuracy.
  - quantity: rim.uz
    hand: -(turntable_plate_deflection + annular_plate_shear_deflection(turntable_plate, turntable_radius))
    within: 4 %
    note: Plate theory with shear. It ignores that the clamp holds the plate's thickness too, which is worth about 2 %.
  - quantity: max_von_mises
    hand: turntable_plate_stress
    within: 5 %
    note: The cut at the hub carries plate theory's 6M/t². That theory ignores that the clamp holds the thickness too.
