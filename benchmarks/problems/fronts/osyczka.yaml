# The constrained problem of Osyczka and Kundu (1995).
variables:
  x: {min: [0, 0, 1, 0, 1, 0], max: [10, 10, 5, 6, 5, 10], size: 6}
minimize:
  f1: -25*(x[1] - 2)^2 - (x[2] - 2)^2 - (x[3] - 1)^2 - (x[4] - 4)^2 - (x[5] - 1)^2
  f2: sum(x[i]^2 for i in 1..6)
subject_to:
  - 2 <= x[1] + x[2] <= 6
  - x[2] - x[1] <= 2
  - x[1] - 3*x[2] <= 2
  - (x[3] - 3)^2 + x[4] <= 4
  - (x[5] - 3)^2 + x[6] >= 4
reference: {f1: 0, f2: 80}
stop: {evaluations: 25000}
