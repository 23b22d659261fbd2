# Problem g14 of the CEC 2006 set (Liang et al., 2006).
variables:
  x: {min: 0, max: 10, size: 10}
data:
  c: [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179]
let:
  total: sum(x)
minimize: sum(x[i] * (c[i] + log(x[i] / total)) for i in 1..10)
subject_to:
  - x[1] + 2*x[2] + 2*x[3] + x[6] + x[10] == 2
  - x[4] + 2*x[5] + x[6] + x[7] == 1
  - x[3] + x[7] + x[8] + 2*x[9] + x[10] == 1
stop: {evaluations: 100000, target: -47.7563149}
