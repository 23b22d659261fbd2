# yaml-language-server: $schema=../../docs/problem.schema.json
# The quartic with noise, as Du, Fan and Liu (2022) compare their swarms on it; see docs/swarms.md.
variables:
  x: {min: -1.28, max: 1.28, size: 30}
minimize: sum(i * x[i]^4 for i in 1..30) + random()
stop: {iterations: 1000}
