# Each agent has over a hundred local best responses.
agents:
  a:
    for: i in 1..4
    variables: {x: {min: -5, max: 5, size: 2}}
    minimize: sum((x[i, k] - 0.3 * x[mod(i, 4) + 1, k] - 1)^2 + 3 * cos(7 * x[i, k]) for k in 1..2)
