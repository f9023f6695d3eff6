name: curve-collar
description: A three-factor Black-Karasinski rate with an uncertain start is outside a widening collar at a monthly fixing.
parameters: {width: 1.6}
initial: {r: "lognormal(log(0.03), 0.1)", trend: "normal(0, 0.1)", cycle: "normal(0, 0.1)"}
equations:
  dr: r * (1.5 * (log(0.03) + trend + cycle - log(r)) + 0.045) * dt + 0.3 * r * dW1
  dtrend: -0.1 * trend * dt - 0.04 * dW1 + 0.08 * dW2
  dcycle: (0.5 * trend - 0.8 * cycle) * dt + 0.15 * dW3
event:
  target: r >= 0.03 * exp(width) * (1 + 0.1 * t) or r <= 0.03 * exp(-width) / (1 + 0.11 * t)
  horizon: 8
  monitoring: grid
method: {step: 1/12}
