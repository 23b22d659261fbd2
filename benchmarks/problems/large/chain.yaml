# A chain of 500 springs, each with its own stiffness and rest length.
variables:
  x: {min: -10, max: 10, size: 500}
minimize: sum((1 + mod(i, 10)) * (x[i] - 5*sin(i))^2 + 10*(x[i] - x[mod(i, 500) + 1] - cos(i))^2 for i in 1..500)
stop: {evaluations: 500000, target: 27587.6003}
