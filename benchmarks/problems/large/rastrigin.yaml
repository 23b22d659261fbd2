# Rastrigin's function of 200 variables, shifted.
variables:
  x: {min: -5, max: 5, size: 200}
minimize: sum((x[i] - 4*sin(i))^2 + 20*sin(pi * (x[i] - 4*sin(i)))^2 for i in 1..200)
stop: {evaluations: 500000, target: 0.0001}
