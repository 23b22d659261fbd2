# yaml-language-server: $schema=../docs/problem.schema.json
# The cheapest cylindrical tank with domed ends that holds 750 cubic feet (Sandgren, 1990). Lengths are in inches.
# The best design known costs 6059.714.
variables:
  shell_gauge: {type: integer, min: 1, max: 99}    # plate comes in sixteenths of an inch
  head_gauge: {type: integer, min: 1, max: 99}
  radius: {min: 10, max: 200}
  length: {min: 10, max: 200}
let:
  shell: shell_gauge / 16
  head: head_gauge / 16
minimize:
  cost: 0.6224*shell*radius*length + 1.7781*head*radius^2 + 3.1661*shell^2*length + 19.84*shell^2*radius
subject_to:
  shell_strength: shell >= 0.0193 * radius
  head_strength: head >= 0.00954 * radius
  volume: pi * radius^2 * length + 4/3 * pi * radius^3 >= 750 * 12^3
stop: {evaluations: 1000000}
seed: 1
