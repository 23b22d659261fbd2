# ZDT1 (Zitzler, Deb and Thiele, 2000), with its best points moved off the bounds.
variables:
  x: {min: 0, max: 1, size: 30}
let:
  g: 1 + 9*mean(abs(x[i] - 0.5 - 0.3*sin(i)) for i in 2..30)
minimize:
  f1: x[1]
  f2: g * (1 - sqrt(x[1] / g))
reference: {f1: 1.1, f2: 1.1}
stop: {evaluations: 25000}
