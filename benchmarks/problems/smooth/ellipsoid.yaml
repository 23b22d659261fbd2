# An ellipsoid of condition 1e6, shifted and rotated.
variables:
  x: {min: -5, max: 5, size: 20}
data:
  o: [-1.3, -1.52, 2.55, -0.15, -1.47, -0.15, 1.64, -3.54, 3.8, -3.82, 2.0, 2.76, -3.86, 2.3, -1.07, 0.63, -3.93, -3.63, -2.55, 3.64]
minimize: sum(1e6^((i - 1)/19) * (sum(cos(pi/20 * (i - 0.5) * (j - 0.5)) * (x[j] - o[j]) for j in 1..20) * sqrt(2/20))^2 for i in 1..20)
stop: {evaluations: 100000, target: 1e-08}
