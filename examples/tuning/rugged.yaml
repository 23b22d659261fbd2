# yaml-language-server: $schema=../../docs/problem.schema.json
# Ackley's function, shifted: the problem that tuning.yaml tunes a swarm for.
variables:
  x: {min: -32, max: 32, size: 20}
minimize: >
  20 + exp(1) - 20 * exp(-0.2 * sqrt(mean((x[i] - i)^2 for i in 1..20))) - exp(mean(cos(2 * pi * (x[i] - i)) for i in 1..20))
stop: {evaluations: 20000}
