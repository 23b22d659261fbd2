# yaml-language-server: $schema=../docs/problem.schema.json
# 600 variables: the gain, phase and offset of each of 200 sensors, fitted to 8 readings of a known signal. No term joins two sensors,
# so `swarm check` shows 200 groups, and a slave computes just the readings of the sensor in hand.
variables:
  gain: {min: 0.5, max: 2, size: 200}
  phase: {min: -3, max: 3, size: 200}
  offset: {min: -1, max: 1, size: 200}
minimize: >
  sum((gain[s] * sin(t + phase[s]) + offset[s] - (1 + s/400) * sin(t + cos(s)) - sin(s)/2)^2 for s in 1..200 for t in 1..8)
stop: {evaluations: 100000, target: 1e-12}
