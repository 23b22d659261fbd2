# Problem g02 of the CEC 2006 set (Liang et al., 2006).
variables:
  x: {min: 0, max: 10, size: 20}
minimize: -abs(sum(cos(x[i])^4 for i in 1..20) - 2*prod(cos(x[i])^2 for i in 1..20)) / sqrt(sum(i * x[i]^2 for i in 1..20))
subject_to:
  - prod(x) >= 0.75
  - sum(x) <= 150
stop: {evaluations: 100000, target: -0.803538738}
