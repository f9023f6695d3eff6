name: cev-default
description: A share with constant elasticity of variance and seasonal volatility is absorbed at zero within two years.
parameters: {sigma: 0.17}
initial: {s: 1}
equations:
  ds: 0.05 * s * dt + sigma * (1 + 0.4 * sin(2 * pi * t)) * max(s, 0)^0.4 * dW
event:
  target: s <= 0
  horizon: 2
