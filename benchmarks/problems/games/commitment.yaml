# A plant is off, or pays to start and runs within its range.
agents:
  plant:
    for: i in 1..5
    variables: {x: {min: 0, max: 60}, runs: {type: binary}}
    maximize: (90 - 4 * i - sum(x) / 2) * x[i] - 500 * runs[i]
    subject_to: 15 * runs[i] <= x[i] <= 60 * runs[i]
subject_to: sum(x) <= 100
