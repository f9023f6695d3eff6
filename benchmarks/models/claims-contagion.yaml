name: claims-contagion
description: Claim intensities spread round five regions, with outbreaks in one, until their total exhausts a stop-loss cover.
parameters: {cover: 24}
initial: {a: 1, b: 1, c: 1, d: 1, e: 1}
define:
  base: 1 + 0.4 * sin(2 * pi * t)
equations:
  da: (base + 2 * e - 3 * a) * dt + 0.7 * sqrt(max(a, 0)) * dW1
  db: (base + 2 * a - 3 * b) * dt + 0.7 * sqrt(max(b, 0)) * dW2
  dc: (base + 2 * b - 3 * c) * dt + 0.7 * sqrt(max(c, 0)) * dW3
  dd: (base + 2 * c - 3 * d) * dt + 0.7 * sqrt(max(d, 0)) * dW4
  de: (base + 2 * d - 3 * e) * dt + 0.7 * sqrt(max(e, 0)) * dW5
jumps:
  outbreak: {rate: 0.5, set: {a: a + exponential(0.5)}}
event:
  target: a + b + c + d + e >= cover
  horizon: 3
