name: short-rate
description: A Cox-Ingersoll-Ross rate that breaks the Feller condition, and so touches zero, reaches a cap within ten years.
parameters: {cap: 0.9}
initial: {r: 0.03}
equations:
  dr: 0.5 * (0.03 - r) * dt + 0.2 * sqrt(max(r, 0)) * dW
event:
  target: r >= cap
  horizon: 10
