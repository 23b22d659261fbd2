# A shifted power law. The data are made by the formula, with a ripple.
variables:
  x: {min: [-5000, 0, 0.1], max: [0, 100, 5], size: 3}
minimize: sum((x[1]*(x[2] + 7 + i/8)^(-1/x[3])
  - ((-2523)*(46.7 + 7 + i/8)^(-1/0.932) + 0.002*sin(i^2)))^2 for i in 1..40)
stop: {evaluations: 100000, target: 7.71710163e-05}
