name: vapour-ignition
description: A rare leak builds a vapour cloud that ignites, before or after isolation, at a rate that grows with its size.
parameters: {leak: 1e-6, isolation: 3}
initial: {cloud: 0}
define:
  ignition: 0.01 * max(cloud - 3, 0)^2
modes:
  tight:
    probability: 1
    parameters: {source: 0, fire: 0}
    rates: {leaking: leak}
  leaking:
    parameters: {source: 4, fire: 0}
    rates: {isolated: isolation, burning: ignition}
  isolated:
    parameters: {source: 0, fire: 0}
    rates: {burning: ignition}
  burning:
    parameters: {source: 0, fire: 1}
equations:
  dcloud: (source - cloud) * dt + 0.4 * sqrt(1 + 0.2 * cloud^2) * dW
event:
  target: fire >= 0.5
  horizon: 20
