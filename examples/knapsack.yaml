# yaml-language-server: $schema=../docs/problem.schema.json
# Which projects to fund for the most gain, within the budget of each of two years.
variables:
  fund: {type: binary, size: len(projects)}
data:
  projects:
    gain: [92, 57, 49, 68, 60, 43, 67, 84]
  spend:                         # a row for each year
    - [23, 31, 29, 44, 53, 38, 63, 85]
    - [41, 12, 35, 20, 18, 9, 30, 14]
  budget: [165, 100]
maximize:
  gain: sum(projects.gain[p] * fund[p] for p in 1..len(projects))
subject_to:
  budget: sum(spend[y, p] * fund[p] for p in 1..len(projects)) <= budget[y] for y in 1..2
  third_needs_first: fund[3] <= fund[1]
stop: {evaluations: 20000}
seed: 1
