# An exponential of a reciprocal, with badly scaled parameters. The data are made by the formula, with a ripple.
variables:
  x: {min: [0, 0, 0], max: [10, 100000.0, 5000], size: 3}
minimize: sum((x[1]*exp(x[2]/(5*i + 45 + x[3]))
  - (0.0056*exp(6181/(5*i + 45 + 345)) + 3*sin(i^2)))^2 for i in 1..16)
stop: {evaluations: 100000, target: 73.0678283}
