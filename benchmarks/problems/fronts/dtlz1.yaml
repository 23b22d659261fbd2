# DTLZ1 (Deb, Thiele, Laumanns and Zitzler, 2005), scaled by 2 and with its best points moved off the centre.
variables:
  x: {min: 0, max: 1, size: 7}
let:
  r: 1 + 100*sum((x[i] - i/9)^2 + 2*sin(10*pi * (x[i] - i/9))^2 for i in 3..7)
minimize:
  f1: r * x[1] * x[2]
  f2: r * x[1] * (1 - x[2])
  f3: r * (1 - x[1])
reference: {f1: 1.1, f2: 1.1, f3: 1.1}
stop: {evaluations: 25000}
