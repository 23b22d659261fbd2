# Shekel's function with ten wells.
variables:
  x: {min: 0, max: 10, size: 4}
data:
  a: [[4, 4, 4, 4], [1, 1, 1, 1], [8, 8, 8, 8], [6, 6, 6, 6], [3, 7, 3, 7], [2, 9, 2, 9], [5, 5, 3, 3], [8, 1, 8, 1], [6, 2, 6, 2],
    [7, 3.6, 7, 3.6]]
  c: [0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5]
minimize: -sum(1 / (c[i] + sum((x[j] - a[i, j])^2 for j in 1..4)) for i in 1..10)
stop: {evaluations: 100000, target: -10.5353564}
