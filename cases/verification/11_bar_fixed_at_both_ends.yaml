title: ANSYS VM-WB-MECH-001, a bar fixed at both ends
strict: true
accept:
  bonded: the three blocks are one bar, divided only to give faces for the loads
units: in-lbf
geometry:
  assembly:
    - {part: block, size: [1, 4, 1]}
    - {part: block, size: [1, 3, 1], at: [0, 4, 0]}
    - {part: block, size: [1, 3, 1], at: [0, 7, 0]}
material: {E: 2.9008e7 psi, nu: 0.3}
regions: {foot: {y: min}, head: {y: max}, lower_joint: {y: 4}, upper_joint: {y: 7}}
supports:
  - {type: fixed, region: foot}
  - {type: fixed, region: head}
loads:
  - {type: force, region: lower_joint, value: [0, -500, 0]}
  - {type: force, region: upper_joint, value: [0, -1000, 0]}
checks:
  - {quantity: head.reaction_y, published: 900 lbf, within: 3 %, note: "ANSYS VM-WB-MECH-001, bar theory"}
  - {quantity: foot.reaction_y, published: 600 lbf, within: 3 %, note: "ANSYS VM-WB-MECH-001, bar theory"}
