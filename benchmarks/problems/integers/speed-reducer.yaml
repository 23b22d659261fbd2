# The speed reducer of Golinski (1973).
variables:
  b: {min: 2.6, max: 3.6}
  m: {min: 0.7, max: 0.8}
  z: {type: integer, min: 17, max: 28}
  l: {min: 7.3, max: 8.3, size: 2}
  d: {min: [2.9, 5], max: [3.9, 5.5], size: 2}
minimize: 0.7854*b*m^2*(3.3333*z^2 + 14.9334*z - 43.0934) - 1.508*b*(d[1]^2 + d[2]^2) + 7.4777*(d[1]^3 + d[2]^3)
  + 0.7854*(l[1]*d[1]^2 + l[2]*d[2]^2)
subject_to:
  - b*m^2*z >= 27
  - b*m^2*z^2 >= 397.5
  - 1.93*l[i]^3 <= m*z*d[i]^4 for i in 1..2
  - sqrt((745*l[1]/(m*z))^2 + 16.9e6) <= 110*d[1]^3
  - sqrt((745*l[2]/(m*z))^2 + 157.5e6) <= 85*d[2]^3
  - m*z <= 40
  - 5 <= b/m <= 12
  - 1.5*d[1] + 1.9 <= l[1]
  - 1.1*d[2] + 1.9 <= l[2]
stop: {evaluations: 100000, target: 2994.77051}
