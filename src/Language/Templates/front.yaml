# Several objectives give a front of the best trade-offs: a steel tube, light against stiff. Lengths are in mm.
name: tube
variables:
  diameter: {min: 20, max: 120}
  wall: {min: 2, max: 6}
let:
  bore: diameter - 2 * wall
  inertia: pi * (diameter^4 - bore^4) / 64
minimize:
  kg: 0.0157 * pi * (diameter^2 - bore^2) / 4
maximize:
  newtons_per_mm: 3 * 210000 * inertia / 2000^3
subject_to:
  buckling: diameter / wall <= 40
front_size: 60
stop: {evaluations: 20000}
