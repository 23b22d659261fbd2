# Twenty blocks of ten variables, each a rotated Rastrigin's function.
variables:
  x: {min: -5, max: 5, size: 200}
minimize: >
  sum(sum(cos(pi/10*(k - 0.5)*(j - 0.5)) * (x[10*g + j] - 3*sin(10*g + j)) * sqrt(0.2) for j in 1..10)^2
    + 20*sin(pi*sum(cos(pi/10*(k - 0.5)*(j - 0.5)) * (x[10*g + j] - 3*sin(10*g + j)) * sqrt(0.2) for j in 1..10))^2 for g in 0..19 for k in 1..10)
stop: {evaluations: 200000}
