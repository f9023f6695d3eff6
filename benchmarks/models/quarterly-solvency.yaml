name: quarterly-solvency
description: One of two subsidiaries, or the whole group, is below its capital floor at a quarterly filing.
parameters: {scale: 1}
initial:
  life: normal(11, 0.5)
  motor: normal(15, 0.8)
  holding: normal(10, 1)
equations:
  dlife: 0.6 * dt + scale * (0.6 * dW1 + 0.7 * dW2)
  dmotor: 1.5 * dt + scale * (0.5 * dW1 + 1.4 * dW3)
  dholding: -0.3 * dt + scale * (0.8 * dW1 - 0.3 * dW3 + 0.6 * dW4)
event:
  target: life <= 0 or motor <= 0 or life + motor + holding <= 11
  horizon: 5
  monitoring: grid
method: {step: 0.25}
