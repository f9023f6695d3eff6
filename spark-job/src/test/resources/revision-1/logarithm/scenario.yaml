format: 1
name: logarithm
initial:
  x: 1
equations:
  dx: x * dt / 2 + x * dW
event:
  target: log(x) >= 3
  horizon: 1
run:
  paths: 1
  relative-error: 0.02
  max-time: 10m
  seed: 1
  confidence: 0.95
