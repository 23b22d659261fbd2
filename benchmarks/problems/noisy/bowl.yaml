# A bowl under uniform noise of width 1.
variables:
  x: {min: -5, max: 5, size: 5}
minimize: sum((x[i] - sin(i))^2 for i in 1..5) + random() - 0.5
stop: {evaluations: 20000}
