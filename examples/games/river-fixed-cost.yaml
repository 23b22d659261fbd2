# The mills of the river basin with no limits, and a charge for opening at all, which makes each payoff jump at 0
# (Erfani and Erfani, 2015). Raise the charges to 70, add equilibrium: {restarts: 20}, and see which mill closes.
data:
  mills:
    charge: [0.10, 0.12, 0.15]
    cost: [0.01, 0.05, 0.01]
agents:
  mill:
    for: i in mills
    variables: {x: {min: 0, max: 100}}
    maximize: (price - mills.cost[i]) * x[i] - if(x[i] > 0, mills.charge[i], 0)
let:
  price: 3 - 0.01 * sum(x)
seed: 1
