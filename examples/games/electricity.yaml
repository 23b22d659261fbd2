# Five made-up plants sell into four periods of a day, and know that their output lowers the price. They share a line from
# the north and a cap on emissions, so the prices of those constraints are a congestion charge and a carbon price.
data:
  plants: {file: plants.csv}
  willing: [120, 210, 180, 260]   # the price at which nothing would be sold, in each period
agents:
  plant:
    for: i in plants
    name: plants.name[i]
    variables:
      mw: {min: 0, max: "plants.capacity_mw[i]", size: 4}
    maximize: sum((willing[t] - 0.12 * sum(mw[j, t] for j in 1..len(plants)) - plants.cost_eur_mwh[i]) * mw[i, t] for t in 1..4)
    subject_to:
      ramp: -plants.ramp_mw[i] <= mw[i, t + 1] - mw[i, t] <= plants.ramp_mw[i] for t in 1..3
subject_to:
  line: sum(plants.north[j] * mw[j, t] for j in 1..len(plants)) <= 420 for t in 1..4
  carbon: sum(plants.co2_t_mwh[j] * mw[j, t] for j in 1..len(plants) for t in 1..4) <= 1800
seed: 1
