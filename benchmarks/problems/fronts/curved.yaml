# Problem F1 of Li and Zhang (2009), whose best points lie on a curve.
variables:
  x: {min: 0, max: 1, size: 30}
minimize:
  f1: x[1] + 2*mean((x[j] - x[1]^(0.5 + 1.5*(j - 2)/28))^2 for j in 3..30 if mod(j, 2) == 1)
  f2: 1 - sqrt(x[1]) + 2*mean((x[j] - x[1]^(0.5 + 1.5*(j - 2)/28))^2 for j in 2..30 if mod(j, 2) == 0)
reference: {f1: 1.1, f2: 1.1}
stop: {evaluations: 25000}
