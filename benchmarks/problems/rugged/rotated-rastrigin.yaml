# Rastrigin's function, shifted and rotated.
variables:
  x: {min: -5, max: 5, size: 10}
data:
  o: [2.13, -2.72, 2.38, -2.89, 0.94, -2.99, -3.99, 2.97, -2.32, -2.28]
minimize: sum((x[i] - o[i])^2
  + 20*sin(pi * sum(cos(pi/10 * (i - 0.5) * (j - 0.5)) * (x[j] - o[j]) for j in 1..10) * sqrt(2/10))^2 for i in 1..10)
stop: {evaluations: 100000, target: 0.0001}
