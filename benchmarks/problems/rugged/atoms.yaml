# Seven Lennard-Jones atoms (Wales and Doye, 1997).
variables:
  x: {min: -2, max: 2, size: [7, 3]}
minimize: sum((2 / sum((x[i, k] - x[j, k])^2 for k in 1..3)^3 - 1)^2 - 1 for i in 1..7 for j in i + 1..7)
stop: {evaluations: 100000, target: -16.5037335}
