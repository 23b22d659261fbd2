# The weighted completion time of 25 jobs, whose best order is known by Smith's rule.
variables:
  x: {type: permutation, size: 25}
data:
  time: [12, 19, 26, 10, 17, 24, 8, 15, 22, 6, 13, 20, 27, 11, 18, 25, 9, 16, 23, 7, 14, 21, 5, 12, 19]
  weight: [6, 2, 7, 3, 8, 4, 9, 5, 1, 6, 2, 7, 3, 8, 4, 9, 5, 1, 6, 2, 7, 3, 8, 4, 9]
minimize: sum(weight[x[i]] * sum(time[x[j]] for j in 1..i) for i in 1..25)
stop: {evaluations: 100000, target: 16768.5}
