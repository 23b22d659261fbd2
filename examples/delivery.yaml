# yaml-language-server: $schema=../docs/problem.schema.json
# The order in which a van visits twelve shops, from the depot and back. The places, in km from the depot, are made up.
variables:
  route: {type: permutation, size: n}
data:
  shops:
    east: [2, 9, -4, 6, -7, 1, 8, -2, 5, -8, 3, -5]
    north: [7, 3, 8, -5, 2, -8, 9, -3, 1, -6, 4, -9]
let:
  n: len(shops)
  out: sqrt(shops.east[route[1]]^2 + shops.north[route[1]]^2)
  back: sqrt(shops.east[route[n]]^2 + shops.north[route[n]]^2)
minimize:
  km: >
    out + back + sum(sqrt((shops.east[route[i + 1]] - shops.east[route[i]])^2
    + (shops.north[route[i + 1]] - shops.north[route[i]])^2) for i in 1..n - 1)
