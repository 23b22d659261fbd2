# Two cycles of unknown period. The data are made by the formula, with a ripple.
variables:
  x: {min: [0, -5, -5, 5, -5, -5, 5], max: [20, 5, 5, 60, 5, 5, 60], size: 7}
minimize: sum((x[1] + x[2]*cos(2*pi*i/x[4]) + x[3]*sin(2*pi*i/x[4]) + x[5]*cos(2*pi*i/x[7]) + x[6]*sin(2*pi*i/x[7])
  - (10.5 + (-1.6)*cos(2*pi*i/44.3) + 0.5*sin(2*pi*i/44.3) + 0.2*cos(2*pi*i/26.9) + 1.5*sin(2*pi*i/26.9) + 2*sin(i^2)))^2 for i in 1..120)
stop: {evaluations: 100000, target: 230.030652}
