# yaml-language-server: $schema=../../docs/problem.schema.json
# Griewank's function, as Du, Fan and Liu (2022) compare their swarms on it; see docs/swarms.md.
variables:
  x: {min: -600, max: 600, size: 30}
minimize: 1 + sum(x[i]^2 for i in 1..30)/4000 - prod(cos(x[i]/sqrt(i)) for i in 1..30)
stop: {iterations: 1000}
