# Two firms sell one product, whose price falls as they make more. Each answers the other's output, which ends at (7, 10).
agents:
  firm1:
    variables: {x1: {min: 0, max: 60}}
    maximize: (price - 6) * x1
  firm2:
    variables: {x2: {min: 0, max: 60}}
    maximize: (price - 3) * x2
let:
  price: 30 - x1 - x2
equilibrium: {cooperative: true}
seed: 1
