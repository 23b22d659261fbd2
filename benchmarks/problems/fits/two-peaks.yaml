# Two peaks on a decaying background. The data are made by the formula, with a ripple.
variables:
  x: {min: [0, 0, 0, 0, 1, 0, 0, 1], max: [500, 1, 500, 60, 50, 500, 60, 50], size: 8}
minimize: sum((x[1]*exp(-x[2]*i) + x[3]*exp(-((i - x[4])/x[5])^2) + x[6]*exp(-((i - x[7])/x[8])^2)
  - (99*exp(-0.044*i) + 101*exp(-((i - 28)/6)^2) + 74*exp(-((i - 37)/5)^2) + 3*sin(i^2)))^2 for i in 1..60)
stop: {evaluations: 100000, target: 240.421862}
