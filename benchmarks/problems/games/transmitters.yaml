# Each link needs a data rate, and the others' power is noise to it.
agents:
  link:
    for: i in 1..4
    variables: {p: {min: 0, max: 20, size: 4}}
    minimize: sum(p[i, c] for c in 1..4)
    subject_to: >
      sum(log(1 + (1 + mod(i + c, 3) / 5) * p[i, c] / (0.3 + sum(p[j, c] for j in 1..4 if j != i) / 10)) for c in 1..4) >= 4
