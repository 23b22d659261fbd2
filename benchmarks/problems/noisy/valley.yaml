# Rosenbrock's valley under uniform noise of width 0.1.
variables:
  x: {min: -5, max: 5, size: 5}
minimize: sum(100*(x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..4) + (random() - 0.5) / 10
stop: {evaluations: 20000}
