# Your own program computes the outputs. It reads a line of JSON with the variables, and answers with a line of its own.
# A job on a server waits until you start workers for it: swarm worker JOB --evaluator CMD
name: wing
variables:
  chord: {min: 0.5, max: 3}
  angle: {min: 0, max: 15}
evaluator: {outputs: [drag, lift]}
minimize: drag
subject_to:
  - lift >= 1.2
stop: {evaluations: 200}
