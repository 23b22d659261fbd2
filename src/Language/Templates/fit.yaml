# Fits a curve to a table. The readings are made up.
name: cooling
variables:
  room: {min: 0, max: 40}
  excess: {min: 0, max: 100}
  rate: {min: 1e-4, max: 10, scale: log}
data:
  readings:   # or {file: readings.csv}
    minutes: [0, 5, 10, 20, 30, 45, 60]
    celsius: [88.2, 74.9, 64.8, 49.1, 39.6, 30.5, 26.2]
minimize:
  rms_error: sqrt(mean((room + excess * exp(-rate * readings.minutes[i]) - readings.celsius[i])^2 for i in 1..len(readings)))
stop: {evaluations: 20000}
