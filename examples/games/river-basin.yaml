# Three pulp mills pollute one river, and two stations downstream limit the total (Krawczyk and Uryasev, 2000).
# The first limit binds. Its price is the charge on pollution at which the mills would keep to it of their own accord.
data:
  mills:
    cost: [0.10, 0.12, 0.15]
    rising_cost: [0.01, 0.05, 0.01]
    emission: [0.50, 0.25, 0.75]
  carried: [[6.5, 5.0, 5.5], [4.583, 6.25, 3.75]]   # from each mill to each station
agents:
  mill:
    for: i in mills
    variables: {x: {min: 0, max: 100}}
    maximize: (price - mills.cost[i] - mills.rising_cost[i] * x[i]) * x[i]
let:
  price: 3 - 0.01 * sum(x)
subject_to:
  station: sum(carried[s, i] * mills.emission[i] * x[i] for i in 1..3) <= 100 for s in 1..2
seed: 1
