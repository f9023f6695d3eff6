name: pipe-rack
description: A logger records an excessive drift in the bottom or top tier of a lightly damped three-tier rack.
parameters: {bottom: 4.8, top: 3.2}
initial: {x1: 0, x2: 0, x3: 0, v1: 0, v2: 0, v3: 0}
equations:
  dx1: v1 * dt
  dx2: v2 * dt
  dx3: v3 * dt
  dv1: (-30 * x1 + 20 * (x2 - x1) - 0.15 * v1) * dt + dW1
  dv2: (-20 * (x2 - x1) + 15 * (x3 - x2) - 0.15 * v2) * dt + dW1
  dv3: (-15 * (x3 - x2) - 0.15 * v3) * dt + dW1 + 0.7 * dW2
event:
  target: abs(x1) >= bottom or abs(x3 - x2) >= top
  horizon: 20
  monitoring: grid
method: {step: 0.1}
