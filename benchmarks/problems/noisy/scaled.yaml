# An ellipsoid whose value is off by up to half.
variables:
  x: {min: -5, max: 5, size: 10}
minimize: sum(10^(i/3) * (x[i] - sin(i))^2 for i in 1..10) * (0.5 + random())
stop: {evaluations: 10000}
