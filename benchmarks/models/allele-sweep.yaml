name: allele-sweep
description: Three interconverting, partly recessive harmful variants take over a Wright-Fisher population before they fade.
parameters: {cost: 9}
initial: {p1: 0.05, p2: 0.03, p3: 0.02}
define:
  p: p1 + p2 + p3
  growth: -cost * (1 - p) * (0.3 + 0.4 * p)
  r0: sqrt(max(1 - p, 0))
  r1: sqrt(max(p1, 0))
  r2: sqrt(max(p2, 0))
  r3: sqrt(max(p3, 0))
equations:
  dp1: (growth * p1 + 20 * (p3 - p1)) * dt + r1 * (r0 * dW1 + r2 * dW12 + r3 * dW13) / 2
  dp2: (growth * p2 + 20 * (p1 - p2)) * dt + r2 * (r0 * dW2 - r1 * dW12 + r3 * dW23) / 2
  dp3: (growth * p3 + 20 * (p2 - p3)) * dt + r3 * (r0 * dW3 - r1 * dW13 - r2 * dW23) / 2
event:
  target: p >= 0.95
  kill: p <= 0.02
