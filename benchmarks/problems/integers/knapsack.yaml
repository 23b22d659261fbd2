# Sixty items; the best load is known by dynamic programming.
variables:
  x: {type: binary, size: 60}
minimize: -sum(x[i] * (20 + mod(37*i, 61) + mod(i^2, 29)) for i in 1..60)
subject_to:
  - sum(x[i] * (20 + mod(37*i, 61)) for i in 1..60) <= 1500
stop: {evaluations: 100000, target: -2183.7816}
