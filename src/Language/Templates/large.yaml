# Many variables: a master splits them into groups by the formula, and slaves search the groups side by side.
name: ripples
variables:
  x: {min: -5, max: 5, size: 500}
minimize: sum((x[i] - sin(i))^2 + 1 - cos(6 * (x[i] - sin(i))) for i in 1..500)
algorithm: master-slave
stop: {evaluations: 20000}
