name: platoon
description: One of two followers with lagging, noisy cruise control closes its gap as the leader brakes (metres, seconds).
parameters: {spacing: 4.6}
initial: {g1: spacing, u1: 0, a1: 0, g2: spacing, u2: 0, a2: 0}
equations:
  dg1: u1 * dt
  du1: (-2 * exp(-(t - 5)^2) - a1) * dt
  da1: 2 * (0.5 * (g1 - spacing) + 1.2 * u1 - a1) * dt + 0.7 * dW1
  dg2: u2 * dt
  du2: (a1 - a2) * dt
  da2: 2 * (0.6 * (g2 - spacing) + 1.6 * u2 - a2) * dt + 0.6 * dW2
event:
  target: min(g1, g2) <= 0
  horizon: 12
