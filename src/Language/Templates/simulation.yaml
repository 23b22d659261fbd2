# Agents that act step after step, by a plan that looks ahead: two stores buy when the price is low.
name: stores
data:
  price: [3, 2, 2, 5, 9, 8, 4]
  stores: {name: [Harbour, Market], demand: [2, 3], room: [8, 14]}
simulation:
  store:
    for: i in stores
    name: stores.name[i]
    decisions:
      bought: {type: integer, min: 0, max: 10}
    state:
      stock: 0
    update:
      stock: stock[i] + bought[i] - stores.demand[i]
minimize: price[mod(step - 1, 7) + 1] * sum(bought) + 0.2 * sum(stock)
subject_to:
  - 0 <= stock[i] <= stores.room[i] for i in 1..len(stores)
metrics:
  stock: sum(stock)
steps: 21
horizon: 7
