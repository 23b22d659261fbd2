# Rastrigin's function, shifted.
variables:
  x: {min: -5, max: 5, size: 20}
data:
  o: [0.98, 1.93, 2.36, 3.54, 1.92, 3.38, -3.77, -0.28, 3.55, 1.19, 3.21, -3.09, -0.25, -2.03, 0.35, 0.59, -3.9, -2.27, -1.76, 3.33]
minimize: sum((x[i] - o[i])^2 + 20*sin(pi * (x[i] - o[i]))^2 for i in 1..20)
stop: {evaluations: 100000, target: 0.0001}
