# Problem g15 of the CEC 2006 set (Liang et al., 2006).
variables:
  x: {min: 0, max: 10, size: 3}
minimize: 1000 - x[1]^2 - 2*x[2]^2 - x[3]^2 - x[1]*x[2] - x[1]*x[3]
subject_to:
  - x[1]^2 + x[2]^2 + x[3]^2 == 25
  - 8*x[1] + 14*x[2] + 7*x[3] == 56
stop: {evaluations: 100000, target: 961.811344}
