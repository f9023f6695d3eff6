name: vortex-merger
description: Three diffusing vortices with soft cores all meet before they disperse.
parameters: {merged: 1e-6}
initial: {x1: 1, y1: 0, x2: -1, y2: 0, x3: 0, y3: 1}
define:
  q12: (x1 - x2)^2 + (y1 - y2)^2
  q13: (x1 - x3)^2 + (y1 - y3)^2
  q23: (x2 - x3)^2 + (y2 - y3)^2
equations:
  dx1: (-(y1 - y2) / (q12 + 0.25) - (y1 - y3) / (q13 + 0.25)) * dt + dW1
  dy1: ((x1 - x2) / (q12 + 0.25) + (x1 - x3) / (q13 + 0.25)) * dt + dW2
  dx2: (-(y2 - y1) / (q12 + 0.25) - (y2 - y3) / (q23 + 0.25)) * dt + dW3
  dy2: ((x2 - x1) / (q12 + 0.25) + (x2 - x3) / (q23 + 0.25)) * dt + dW4
  dx3: (-(y3 - y1) / (q13 + 0.25) - (y3 - y2) / (q23 + 0.25)) * dt + dW5
  dy3: ((x3 - x1) / (q13 + 0.25) + (x3 - x2) / (q23 + 0.25)) * dt + dW6
event:
  target: q12 + q13 + q23 <= merged
  kill: q12 + q13 + q23 >= 40
