# Four weeks of three made-up shops. Build the model, and name its folder:
#   dotnet build examples/plugin -c Release -o plugins
#   SWARM_PLUGINS=plugins swarm run examples/plugin/shops.yaml
model: supply-chain
data:
  shops: {name: [Harbour, Market, Station], demand: [12, 20, 8]}
  week: [0.7, 0.7, 0.9, 1, 1.3, 1.8, 0.6]
  factory_output: 42
policy: optimize   # or daily
steps: 28
horizon: 7
seed: 1
