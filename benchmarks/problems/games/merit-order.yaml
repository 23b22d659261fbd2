# Linear costs and a shared equality, so that most prices move nobody.
# Answer: 10 10 10 0.5 0
agents:
  plant: {for: i in 1..5, variables: {x: {min: 0, max: 10}}, minimize: "(20 + i) * x[i]"}
subject_to: sum(x) == 30.5
