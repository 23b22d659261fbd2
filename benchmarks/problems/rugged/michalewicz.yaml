# Michalewicz's function.
variables:
  x: {min: 0, max: pi, size: 10}
minimize: -sum(sin(x[i]) * sin(i * x[i]^2 / pi)^20 for i in 1..10)
stop: {evaluations: 100000, target: -9.65918568}
