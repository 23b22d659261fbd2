# A sum of three exponentials. The data are made by the formula, with a ripple.
variables:
  x: {min: 0, max: 10, size: 6}
minimize: sum((x[1]*exp(-x[2]*i/20) + x[3]*exp(-x[4]*i/20) + x[5]*exp(-x[6]*i/20)
  - (0.0951*exp(-1*i/20) + 0.8607*exp(-3*i/20) + 1.5576*exp(-5*i/20) + 3e-5*sin(i^2)))^2 for i in 1..24)
stop: {evaluations: 100000, target: 1.02379839e-08}
