# yaml-language-server: $schema=../../docs/problem.schema.json
# The sphere, as Du, Fan and Liu (2022) compare their swarms on it; see docs/swarms.md.
variables:
  x: {min: -100, max: 100, size: 30}
minimize: sum(x[i]^2 for i in 1..30)
stop: {iterations: 1000}
