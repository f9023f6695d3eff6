name: dyson-edge
description: The largest of four eigenvalues in Dyson Brownian motion catches a receding level.
parameters: {level: 9}
initial: {x1: -1.5, x2: -0.5, x3: 0.5, x4: 1.5}
equations:
  dx1: (1 / (x1 - x2) + 1 / (x1 - x3) + 1 / (x1 - x4)) * dt + dW1
  dx2: (1 / (x2 - x1) + 1 / (x2 - x3) + 1 / (x2 - x4)) * dt + dW2
  dx3: (1 / (x3 - x1) + 1 / (x3 - x2) + 1 / (x3 - x4)) * dt + dW3
  dx4: (1 / (x4 - x1) + 1 / (x4 - x2) + 1 / (x4 - x3)) * dt + dW4
event:
  target: max(max(x1, x2), max(x3, x4)) >= level + 2 * t
  horizon: 2
