# Sixty firms in one market. Were all to respond in full, they would overshoot thirtyfold.
agents:
  firm: {for: i in 1..60, variables: {x: {min: 0, max: 100}}, maximize: "(90 - i / 20 - total) * x[i]"}
let:
  total: sum(x)
