# Users share a buffer, and the first is privileged: A.1 of Facchinei and Kanzow's test library.
# Answer: 0.3 0.0694364 0.0694364
agents:
  first:
    variables: {y: {min: 0.3, max: 0.5}}
    maximize: y / load * (1 - load)
  user:
    for: i in 1..9
    variables: {x: {min: 0.01, max: 1}}
    maximize: x[i] / load * (1 - load)
    subject_to: load <= 1
let:
  load: y + sum(x)
