# yaml-language-server: $schema=../docs/problem.schema.json
# The cheapest board for a shelf of books that sags 2 mm at most. Lengths are in metres; the prices are made up.
variables:
  wood: {choices: [pine, birch, oak]}
  thickness: {choices: [0.012, 0.015, 0.018, 0.022, 0.027]}
  brackets: {type: integer, min: 2, max: 6}
  depth: {min: 0.22, max: 0.35}
data:
  width: 1.8
  load: 400                      # newtons per metre
  bracket_price: 6
let:
  stiffness: if(wood == "pine", 9e9, if(wood == "birch", 13e9, 12e9))
  price: if(wood == "pine", 1400, if(wood == "birch", 1900, 3600))    # per cubic metre
  span: width / (brackets - 1)
  sag: 5 * load * span^4 / (384 * stiffness * depth * thickness^3 / 12)
minimize:
  cost: price * width * depth * thickness + bracket_price * brackets
subject_to:
  sag: sag <= 0.002
seed: 1
