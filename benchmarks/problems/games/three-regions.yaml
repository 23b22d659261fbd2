# Two firms with two plants each sell in three regions, and the equilibria form a continuum: A.18 of Facchinei and Kanzow's test library.
data:
  top: [40, 35, 32]
  size: [500, 400, 600]
agents:
  firm:
    for: i in 1..2
    variables: {x: {min: 0, max: 100, size: 3}, y: {min: 0, max: 50, size: 3}}
    maximize: sum((top[r] * (1 - sum(x[j, r] + y[j, r] for j in 1..2) / size[r]) - 15) * (x[i, r] + y[i, r]) for r in 1..3)
    subject_to:
      - sum(x[i, r] for r in 1..3) <= 100
      - sum(y[i, r] for r in 1..3) <= 50
subject_to: >
  top[r] * (1 - sum(x[j, r] + y[j, r] for j in 1..2) / size[r]) - top[s] * (1 - sum(x[j, s] + y[j, s] for j in 1..2) / size[s]) <= 1
  for r in 1..3 for s in 1..3 if r != s
