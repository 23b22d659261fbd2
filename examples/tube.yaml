# yaml-language-server: $schema=../docs/problem.schema.json
# A steel tube, 2 m long and fixed at one end, that carries 1 kN at the other: light against stiff. Lengths are in mm.
variables:
  diameter: {min: 20, max: 120}
  wall: {choices: [2, 2.5, 3, 4, 5, 6]}
let:
  bore: diameter - 2 * wall
  inertia: pi * (diameter^4 - bore^4) / 64
minimize:
  kg: 7.85e-6 * 2000 * pi * (diameter^2 - bore^2) / 4
maximize:
  newtons_per_mm: 3 * 210000 * inertia / 2000^3
subject_to:
  stress: 1000 * 2000 * diameter / 2 / inertia <= 160
  buckling: diameter / wall <= 40
