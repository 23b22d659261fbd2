# Agents with objectives of their own: three firms sell one product, and share a limit on what they emit.
name: market
data:
  firms: {name: [North, Central, South], cost: [6, 3, 4], emission: [1, 2, 1.5]}
agents:
  firm:
    for: i in firms
    name: firms.name[i]
    variables: {output: {min: 0, max: 30}}
    maximize: (price - firms.cost[i]) * output[i]
let:
  price: 30 - sum(output)
subject_to:
  emissions: sum(firms.emission[i] * output[i] for i in 1..len(firms)) <= 24
equilibrium: {cooperative: true}
