# An ellipsoid of condition 1,000 on the integers, shifted and rotated.
variables:
  x: {type: integer, min: -20, max: 20, size: 10}
data:
  o: [3, -7, 12, 5, -16, 9, 1, -4, 14, -11]
minimize: sum(1e3^((i - 1)/9) * (sum(cos(pi/10 * (i - 0.5) * (j - 0.5)) * (x[j] - o[j]) for j in 1..10) * sqrt(2/10))^2 for i in 1..10)
stop: {evaluations: 100000, target: 0.0001}
