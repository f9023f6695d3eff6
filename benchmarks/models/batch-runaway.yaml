name: batch-runaway
description: An exothermic batch ignites around the peak of its dosing (scaled temperature, hours).
parameters: {sigma: 0.28}
initial: {temp: 0.1}
define:
  dosing: 0.15 + 0.3 * exp(-((t - 6) / 1.5)^2)
equations:
  dtemp: (dosing * exp(temp / (1 + 0.05 * temp)) - 1.5 * temp) * dt + sigma * sqrt(1 + 0.1 * temp^2) * dW
event:
  target: temp >= 6
  horizon: 10
