format: 1
name: defect
description: One unit in 100,000 is built with a weak restoring force.
initial:
  x: 0
  k: if(uniform(0, 1) < 1e-5, 0.2, 1)
equations:
  dx: -k * x * dt + sqrt(2) * dW
  dk: 0
event:
  target: x >= 6
  horizon: 5
  limit: 1.5e-7
run:
  paths: 1
  relative-error: 0.02
  max-time: 10m
  seed: 1
  confidence: 0.95
