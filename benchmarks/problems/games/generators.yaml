# Three companies with six generators: A.15 of Facchinei and Kanzow's test library.
# Answer: 46.66162 32.15403 15.00313 22.10719 12.33959 12.33959
agents:
  a:
    variables: {x: {min: 0, max: 80}}
    maximize: (price - 2 - 0.02 * x) * x
  b:
    variables: {y: {min: 0, max: [80, 50], size: 2}}
    maximize: (price - 1.75 - 0.0175 * y[1]) * y[1] + (price - 1 - 0.0625 * y[2]) * y[2]
  c:
    variables: {z: {min: 0, max: [55, 30, 40], size: 3}}
    maximize: (price - 3.25 - 0.0083 * z[1]) * z[1] + sum((price - 3 - 0.025 * z[k]) * z[k] for k in 2..3)
let:
  price: 378.4 - 2 * (x + sum(y) + sum(z))
