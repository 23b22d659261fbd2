# The gear train of Sandgren (1990).
variables:
  x: {type: integer, min: 12, max: 60, size: 4}
minimize: (1/6.931 - x[1]*x[2]/(x[3]*x[4]))^2
stop: {evaluations: 100000, target: 2.70112709e-12}
