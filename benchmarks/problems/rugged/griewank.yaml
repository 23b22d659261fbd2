# Griewank's function, shifted.
variables:
  x: {min: -600, max: 600, size: 10}
data:
  o: [314.99, -160.97, -111.05, -267.24, -283.44, -347.89, -158.91, 82.49, -397.29, 142.35]
minimize: 1 + sum((x[i] - o[i])^2 for i in 1..10)/4000 - prod(cos((x[i] - o[i])/sqrt(i)) for i in 1..10)
stop: {evaluations: 100000, target: 0.0001}
