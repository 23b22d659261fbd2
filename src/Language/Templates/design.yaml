# One objective, with constraints: the can that holds 330 ml with the least metal. Lengths are in cm.
name: can
variables:
  radius: {min: 1, max: 20}
  height: {min: 1, max: 40}
  # Also {type: integer, min: 1, max: 9}, {choices: [steel, brass]}, or a vector with size: 30
let:
  volume: pi * radius^2 * height
minimize:
  metal: 2 * pi * radius * (radius + height)
subject_to:   # each holds within 1e-6, unless you give a tolerance
  - volume >= 330
  - radius <= 3.3
stop: {evaluations: 20000}
