# A ratio of two polynomials. The data are made by the formula, with a ripple.
variables:
  x: {min: [-10, -1, -1, -0.1, -0.01], max: [10, 1, 1, 0.1, 0.01], size: 5}
minimize: sum(((x[1] + x[2]*9*i + x[3]*(9*i)^2) / (1 + x[4]*9*i + x[5]*(9*i)^2)
  - ((1.67 + (-0.139)*9*i + 0.0026*(9*i)^2) / (1 + (-0.0017)*9*i + 2.2e-05*(9*i)^2) + 0.2*sin(i^2)))^2 for i in 1..40)
stop: {evaluations: 100000, target: 0.752426643}
