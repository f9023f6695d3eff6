name: flutter
description: Two coupled wing modes, whose damping falls and frequency rises with amplitude, tip into flutter.
parameters: {sigma: 0.29}
initial: {a: 0.5, b: 0, c: 0, d: 0}
define:
  energy: a^2 + b^2 + c^2 + d^2
  growth: -0.5 + 0.05 * min(energy, 25)
  bending: 3 + 0.2 * energy
equations:
  da: (growth * a + bending * b) * dt + sigma * dW1
  db: (growth * b - bending * a + 0.8 * d) * dt + sigma * dW2
  dc: (growth * c + 5 * d) * dt + sigma * dW3
  dd: (growth * d - 5 * c - 0.8 * b) * dt + sigma * dW4
event:
  target: energy >= 16
  horizon: 40
