# The coil spring of Arora (1989).
variables:
  x: {min: [0.05, 0.25, 2], max: [2, 1.3, 15], size: 3}
minimize: (x[3] + 2) * x[2] * x[1]^2
subject_to:
  - x[2]^3 * x[3] / (71785 * x[1]^4) >= 1
  - (4*x[2]^2 - x[1]*x[2]) / (12566*(x[2]*x[1]^3 - x[1]^4)) + 1/(5108*x[1]^2) <= 1
  - 140.45*x[1] / (x[2]^2 * x[3]) >= 1
  - x[1] + x[2] <= 1.5
stop: {evaluations: 100000, target: 0.0126664995}
