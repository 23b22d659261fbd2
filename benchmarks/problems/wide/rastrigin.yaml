# Rastrigin's function, shifted: no term joins two variables.
variables:
  x: {min: -5, max: 5, size: 1000}
minimize: >
  sum((x[i] - 3*sin(i))^2 + 20*sin(pi*(x[i] - 3*sin(i)))^2 for i in 1..1000)
stop: {evaluations: 200000}
