# Ackley's function, shifted: all variables meet in two means.
variables:
  x: {min: -32, max: 32, size: 1000}
minimize: >
  20 + exp(1) - 20*exp(-0.2*sqrt(mean((x[i] - 3*sin(i))^2 for i in 1..1000))) - exp(mean(cos(2*pi*(x[i] - 3*sin(i))) for i in 1..1000))
stop: {evaluations: 200000}
