# Rosenbrock's function, shifted: one long chain.
variables:
  x: {min: -5, max: 5, size: 1000}
minimize: >
  sum(100*(x[i + 1] - 3*sin(i + 1) + 1 - ((x[i] - 3*sin(i)) + 1)^2)^2 + (x[i] - 3*sin(i))^2 for i in 1..999)
stop: {evaluations: 200000}
