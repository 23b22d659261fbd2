# Three made-up homes with solar panels and batteries share one line to the grid, for a day in steps of an hour.
# With horizon: 1 the batteries are emptied at once; looking ahead, they are kept for the dear evening.
data:
  homes: {name: [Ash, Birch, Cedar], battery_kwh: [5, 10, 13], solar_kw: [2, 4, 0], usual_kw: [0.8, 1, 1.5]}
  price: [12, 11, 10, 10, 11, 14, 22, 28, 26, 22, 18, 15, 14, 14, 16, 20, 28, 38, 42, 40, 32, 24, 18, 14]   # cents per kWh
  use: [0.5, 0.4, 0.4, 0.4, 0.5, 0.7, 1.2, 1.5, 1.1, 0.8, 0.8, 0.9, 1, 0.9, 0.8, 0.9, 1.3, 2, 2.3, 2.1, 1.7, 1.3, 0.9, 0.6]
simulation:
  home:
    for: i in homes
    name: homes.name[i]
    decisions:
      charging_kw: {min: -3, max: 3}
    state:
      stored_kwh: homes.battery_kwh[i] / 2
      drawn_kw: 0
    update:
      stored_kwh: stored_kwh[i] + if(charging_kw[i] > 0, 0.95 * charging_kw[i], charging_kw[i] / 0.95)
      drawn_kw: homes.usual_kw[i] * use[step] - homes.solar_kw[i] * sun + charging_kw[i]
  meter:
    state: {cents: 0, bill: 0}
    let:
      cost: if(line_kw > 0, price[step], 5) * line_kw
    update: {cents: cost, bill: bill + cost / 100}
let:
  sun: max(0, sin(pi * (step - 6) / 13))
  line_kw: sum(drawn_kw)
minimize: cents
subject_to:
  line: line_kw <= 9
  battery: 0 <= stored_kwh[i] <= homes.battery_kwh[i] for i in 1..len(homes)
metrics: {bill: bill, line_kw: line_kw}
steps: 24
horizon: 18
algorithm: auto   # follows slopes and constraints, which suits a smooth plan better than a swarm
seed: 1
