name: rotor-rub
description: A rotor in steady running, nonlinearly coupled to its support near a two-to-one resonance, rubs its casing.
parameters: {gap: 7}
initial:
  x: normal(0, 1)
  p: normal(0, 1)
  y: normal(0, 1)
  q: normal(0, 1)
equations:
  dx: 3 * p * dt
  dp: (-3 * x - 0.3 * p + 0.3 * y * q) * dt + sqrt(0.6) * dW1
  dy: 1.6 * q * dt
  dq: (-1.6 * y - 0.3 * q - 0.3 * y * p) * dt + sqrt(0.6) * dW2
event:
  target: abs(x) >= gap
  horizon: 100
