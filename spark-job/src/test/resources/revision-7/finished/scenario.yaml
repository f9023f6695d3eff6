format: 1
name: walk
parameters:
  b: 3
  drift: 0
initial:
  x: 0
equations:
  dx: drift * dt + dW
event:
  target: x >= b
  horizon: 1
method:
  algorithm: fixed-effort
  particles: 16
  levels: 4
  step: 0.05
run:
  replicas: 400
  paths: 1
  max-time: 10m
  seed: 1
  confidence: 0.95
