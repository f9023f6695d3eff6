name: parametric-roll
description: A wave group pumps a ship's stiffness at twice its roll frequency, and it heels past the limit on either side.
parameters: {limit: 0.5}
initial: {roll: "normal(0, 0.02)", rate: "normal(0, 0.02)"}
equations:
  droll: rate * dt
  drate: (-0.1 * rate - (1 + 0.6 * exp(-((t - 14) / 7)^2) * cos(2 * t)) * roll) * dt + 0.01 * dW
event:
  target: abs(roll) >= limit
  horizon: 30
