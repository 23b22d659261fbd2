# Problem g03 of the CEC 2006 set (Liang et al., 2006).
variables:
  x: {min: 0, max: 1, size: 10}
minimize: -(10^5) * prod(x)
subject_to:
  - sum(x[i]^2 for i in 1..10) == 1
stop: {evaluations: 100000, target: -0.9999}
