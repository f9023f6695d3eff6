name: trim-runaway
description: A rare trim runaway banks an aircraft off its track before the crew recovers it; noise enters only through the bank lag.
parameters: {failure: 1e-6, limit: 4.5}
initial: {y: 0, v: 0, bank: 0}
modes:
  engaged:
    probability: 1
    parameters: {trim: 0, gain: 0.6}
    rates: {runaway: failure}
  runaway:
    parameters: {trim: 0.4, gain: 0}
    rates: {recovered: 1.5}
  recovered:
    parameters: {trim: 0, gain: 0.6}
equations:
  dy: v * dt
  dv: (bank - 0.6 * v) * dt
  dbank: 2 * (trim - gain * (y + 1.2 * v) - bank) * dt + 0.6 * dW
event:
  target: abs(y) >= limit
  horizon: 10
