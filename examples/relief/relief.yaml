# yaml-language-server: $schema=../../docs/problem.schema.json
# Four depots supply six towns by lorry. Fast roads cost more, so the answer is a front of plans from the cheapest to the quickest.
model: transport
data:
  supply: {file: depots.csv}
  capacity: {file: depots.csv}
  demand: {Alder: 57, Birch: 63, Cedar: 32, Elm: 28, Hazel: 74, Larch: 41}
  unit_cost: 2
  trip_cost: {file: trip-cost.csv}
  trip_time: {file: trip-minutes.csv}
