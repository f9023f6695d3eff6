name: deep-put
description: A share with two Heston variance factors ends the year below a remote strike.
parameters: {strike: 4}
initial: {s: 100, v1: 0.02, v2: 0.02}
define:
  a1: sqrt(max(v1, 0))
  a2: sqrt(max(v2, 0))
equations:
  ds: 0.03 * s * dt + a1 * s * dW1 + a2 * s * dW2
  dv1: 4 * (0.02 - v1) * dt + 0.35 * a1 * (-0.8 * dW1 + 0.6 * dW3)
  dv2: 0.8 * (0.03 - v2) * dt + 0.2 * a2 * (-0.6 * dW2 + 0.8 * dW4)
event:
  target: s <= strike
  horizon: 1
  monitoring: grid
method: {step: 1}
