format: 1
name: guided
initial:
  x: 0
equations:
  dx: dW
event:
  target: x >= 6
  horizon: 1
run:
  paths: 1
  relative-error: 0.02
  max-time: 10m
  seed: 1
  confidence: 0.95
