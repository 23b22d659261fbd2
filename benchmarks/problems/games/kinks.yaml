# Both payoffs have a kink at the answer.
# Answer: 2 1
agents:
  a: {variables: {x: {min: -9, max: 9}}, minimize: abs(x - y / 2 - 1.5)}
  b: {variables: {y: {min: -9, max: 9}}, minimize: abs(x + y - 3) + y / 5}
