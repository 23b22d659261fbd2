# The game of Harker (1991). A stretch of the constraint holds further equilibria, which no common price supports.
# Answer: 5 9
agents:
  a: {variables: {x: {min: 0, max: 10}}, minimize: x^2 + 8 / 3 * x * y - 34 * x}
  b: {variables: {y: {min: 0, max: 10}}, minimize: y^2 + 5 / 4 * x * y - 24.25 * y}
subject_to: x + y <= 15
