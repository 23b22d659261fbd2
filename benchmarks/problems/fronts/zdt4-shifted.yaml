# ZDT4, which has many local fronts, with its best points moved off the centre.
variables:
  x: {min: [0, -5, -5, -5, -5, -5, -5, -5, -5, -5], max: [1, 5, 5, 5, 5, 5, 5, 5, 5, 5], size: 10}
let:
  g: 1 + sum((x[i] - 3*sin(i))^2 + 20*sin(2*pi * (x[i] - 3*sin(i)))^2 for i in 2..10)
minimize:
  f1: x[1]
  f2: g * (1 - sqrt(x[1] / g))
reference: {f1: 1.1, f2: 1.1}
stop: {evaluations: 25000}
