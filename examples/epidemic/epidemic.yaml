# yaml-language-server: $schema=../../docs/problem.schema.json
# Calibrates the epidemic model in sir.py to the daily cases in cases.csv:
#   swarm run examples/epidemic/epidemic.yaml --evaluator 'python3 examples/epidemic/sir.py' --workers 2
# The cases are made up: the model itself with contacts 0.42, days_ill 6 and first_cases 12, and 5% of noise.
variables:
  contacts: {min: 0.05, max: 1.5}
  days_ill: {min: 2, max: 21}
  first_cases: {min: 1, max: 1000, scale: log}
evaluator:
  outputs: [misfit, peak_ill]
  timeout: 1m
let:
  reproduction_number: contacts * days_ill
minimize: misfit
subject_to: reproduction_number <= 5
stop: {evaluations: 6000}
seed: 1
