# A round trip through 36 points of a grid, which takes 36 unit steps at best.
variables:
  x: {type: permutation, size: 36}
data:
  east: [0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5]
  north: [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5]
minimize: sum(sqrt((east[x[i]] - east[x[mod(i, 36) + 1]])^2 + (north[x[i]] - north[x[mod(i, 36) + 1]])^2) for i in 1..36)
stop: {evaluations: 100000, target: 36.0036}
