# The duopoly, with one payoff a trillion times smaller and the other beside a large constant.
# Answer: 7 10
agents:
  a: {variables: {x: {min: 0, max: 60}}, maximize: 1e-12 * (24 - x - y) * x}
  b: {variables: {y: {min: 0, max: 60}}, maximize: 1e7 + (27 - x - y) * y}
