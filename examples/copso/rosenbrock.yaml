# yaml-language-server: $schema=../../docs/problem.schema.json
# Rosenbrock's function, as Du, Fan and Liu (2022) compare their swarms on it; see docs/swarms.md.
variables:
  x: {min: -100, max: 100, size: 30}
minimize: sum(100*(x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..29)
stop: {iterations: 1000}
