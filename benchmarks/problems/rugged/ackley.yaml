# Ackley's function, shifted and rotated.
variables:
  x: {min: -32, max: 32, size: 10}
data:
  o: [24.12, 18.62, -10.53, 23.07, 1.96, 8.89, -14.76, 22.05, 9.53, 23.33]
minimize: 20 + exp(1) - 20*exp(-0.2*sqrt(mean((x[i] - o[i])^2 for i in 1..10)))
  - exp(mean(cos(2*pi * sum(cos(pi/10 * (i - 0.5) * (j - 0.5)) * (x[j] - o[j]) for j in 1..10) * sqrt(2/10)) for i in 1..10))
stop: {evaluations: 100000, target: 0.0001}
