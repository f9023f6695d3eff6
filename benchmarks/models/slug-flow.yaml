name: slug-flow
description: Gas and liquid slugs alternate fast in a riser, which fails only if the stress is high during a liquid slug.
parameters: {limit: 5}
initial: {stress: 0}
modes:
  gas:
    probability: 1
    parameters: {push: 2, noise: 1.1, wet: 0}
    rates: {liquid: 40}
  liquid:
    parameters: {push: -3, noise: 0.5, wet: 1}
    rates: {gas: 60}
equations:
  dstress: (push - stress) * dt + noise * dW
event:
  target: wet >= 0.5 and stress >= limit
  horizon: 10
