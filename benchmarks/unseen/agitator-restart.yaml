# A stirred reactor overheats (time in residence times, scaled temperature). While the agitator is stalled
# the reactor cools and unreacted feed builds up, so the danger comes after the restart.
parameters:
  limit: 2.5
  pace: 3
  excess: 0.5
  heat: 5
  cooling: 7
  coolant: -0.5
  dosing: 0.25
  sigma: 0.9
  stalls: 1e-5
  restarts: 5
  unmixed: 0.05
  duration: 8
initial: {a: 0.3, b: 0.3 + excess, temperature: 0}
define:
  reaction: mixing * pace * a * b * exp(temperature / (1 + 0.1 * temperature))
  surge: dosing * a * dWfeed
modes:
  stirred:
    probability: 1
    parameters: {mixing: 1}
    rates: {stalled: stalls}
  stalled:
    parameters: {mixing: unmixed}
    rates: {stirred: restarts}
equations:
  da: (1 - a - reaction) * dt + surge
  db: (1 + excess - b - reaction) * dt + surge
  dtemperature: (heat * reaction - cooling * (temperature - coolant)) * dt + sigma * dWheat
event:
  target: temperature >= limit
  horizon: duration
