# A chain that is held at its ends alone, so that news has to travel all along it.
variables:
  x: {min: -5, max: 5, size: 300}
minimize: >
  (x[1] - 1)^2 + (x[300] + 1)^2 + sum((x[i + 1] - x[i])^2 for i in 1..299) - 4/301
stop: {evaluations: 200000}
