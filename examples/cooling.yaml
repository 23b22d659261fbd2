# yaml-language-server: $schema=../docs/problem.schema.json
# Fits Newton's law of cooling to a table. The readings are made up: 21 + 67 exp(-0.043 t), with a little noise.
variables:
  room: {min: 0, max: 40}
  excess: {min: 0, max: 100}
  rate: {min: 1e-4, max: 10, scale: log}
data:
  readings: {file: cooling.csv}
minimize:
  rms_error: sqrt(mean((room + excess * exp(-rate * readings.minutes[i]) - readings.celsius[i])^2 for i in 1..len(readings)))
seed: 1
