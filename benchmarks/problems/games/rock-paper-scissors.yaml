# In mixed strategies, with a double stake on rock against scissors.
# Answer: 0.25 0.5 0.25 0.25 0.5 0.25
data:
  wins: [[0, -1, 2], [1, 0, -1], [-2, 1, 0]]
agents:
  player:
    for: i in 1..2
    variables: {p: {min: 0, max: 1, size: 3}}
    maximize: sum(p[i, a] * wins[a, b] * p[3 - i, b] for a in 1..3 for b in 1..3)
    subject_to: sum(p[i, a] for a in 1..3) == 1
