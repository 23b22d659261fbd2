# Two shared constraints bind at once, in a box far wider than the answer: A.17 of Facchinei and Kanzow's test library.
# Answer: 0 11 8
agents:
  a:
    variables: {x: {min: 0, max: 1000, size: 2}}
    minimize: x[1]^2 + x[1] * x[2] + x[2]^2 + sum(x) * y - 25 * x[1] - 38 * x[2]
  b:
    variables: {y: {min: 0, max: 1000}}
    minimize: y^2 + sum(x) * y - 25 * y
subject_to:
  - x[1] + 2 * x[2] - y <= 14
  - 3 * x[1] + 2 * x[2] + y <= 30
