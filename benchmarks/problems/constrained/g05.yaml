# Problem g05 of the CEC 2006 set (Liang et al., 2006).
variables:
  x: {min: [0, 0, -0.55, -0.55], max: [1200, 1200, 0.55, 0.55], size: 4}
minimize: 3*x[1] + 1e-6*x[1]^3 + 2*x[2] + 2e-6/3*x[2]^3
subject_to:
  - -0.55 <= x[3] - x[4] <= 0.55
  - 1000*sin(-x[3] - 0.25) + 1000*sin(-x[4] - 0.25) + 894.8 == x[1]
  - 1000*sin(x[3] - 0.25) + 1000*sin(x[3] - x[4] - 0.25) + 894.8 == x[2]
  - 1000*sin(x[4] - 0.25) + 1000*sin(x[4] - x[3] - 0.25) + 1294.8 == 0
stop: {evaluations: 100000, target: 5127.01075}
