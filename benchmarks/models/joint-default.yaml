name: joint-default
description: Two correlated reinsurers are insolvent at the same moment within ten trading days (years).
parameters: {first: 1.35, second: 1.6}
initial: {a: first, b: second}
equations:
  da: 0.045 * a * dt + 0.3 * a * dW1
  db: 0.125 * b * dt + 0.5 * b * (0.3 * dW1 + sqrt(0.91) * dW2)
event:
  target: a <= 1 and b <= 1
  horizon: 0.04
