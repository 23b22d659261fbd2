# An ellipsoid under nearly normal noise of deviation 3.
variables:
  x: {min: -5, max: 5, size: 20}
minimize: sum(i * (x[i] - sin(i))^2 for i in 1..20) + 3 * (sum(random() for i in 1..12) - 6)
stop: {evaluations: 100000}
