# Three firms make whole units under a shared limit.
agents:
  firm:
    for: i in 1..3
    variables: {x: {type: integer, min: 0, max: 40}}
    maximize: (100 - 5 * i - sum(x)) * x[i]
subject_to: 2 * x[1] + 3 * x[2] + 4 * x[3] <= 101
