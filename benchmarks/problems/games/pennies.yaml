# Matching pennies in mixed strategies. Best responses chase each other round the answer.
# Answer: 0.5 0.5
agents:
  even: {variables: {p: {min: 0, max: 1}}, maximize: (2 * p - 1) * (2 * q - 1)}
  odd: {variables: {q: {min: 0, max: 1}}, minimize: (2 * p - 1) * (2 * q - 1)}
