# yaml-language-server: $schema=../../docs/problem.schema.json
# Meta-optimisation: an outer search tunes the settings of a swarm, which trial.py runs on rugged.yaml for each point.
#   swarm run examples/tuning/tuning.yaml --evaluator 'python3 examples/tuning/trial.py' --workers 2
variables:
  inertia: {min: 0, max: 1}
  acceleration: {min: 0.5, max: 2.5}
  particles: {type: integer, min: 8, max: 200, scale: log}
  topology: {choices: [global, von-neumann, ring]}
evaluator: {outputs: [digits], parallelism: 2}
maximize: digits
start: {inertia: 0.6, acceleration: 2, particles: 80, topology: global}
stop: {evaluations: 60}
