# yaml-language-server: $schema=../../docs/problem.schema.json
# Schwefel's function 2.22, as Du, Fan and Liu (2022) compare their swarms on it; see docs/swarms.md.
variables:
  x: {min: -10, max: 10, size: 30}
minimize: sum(abs(x[i]) for i in 1..30) + prod(abs(x[i]) for i in 1..30)
stop: {iterations: 1000}
