# The egg-holder function.
variables:
  x: {min: -512, max: 512, size: 2}
minimize: -(x[2] + 47)*sin(sqrt(abs(x[1]/2 + x[2] + 47))) - x[1]*sin(sqrt(abs(x[1] - x[2] - 47)))
stop: {evaluations: 100000, target: -959.544736}
