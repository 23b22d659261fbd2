# Linear payoffs under a curved shared constraint.
# Answer: 0.6 0.8
agents:
  a: {variables: {x: {min: -5, max: 5}}, maximize: 3 * x}
  b: {variables: {y: {min: -5, max: 5}}, maximize: 4 * y}
subject_to: x^2 + y^2 <= 1
