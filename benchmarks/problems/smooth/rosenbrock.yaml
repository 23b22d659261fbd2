# Rosenbrock's valley.
variables:
  x: {min: -5, max: 10, size: 30}
minimize: sum(100*(x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..29)
stop: {evaluations: 100000, target: 1e-08}
