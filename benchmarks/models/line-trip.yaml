name: line-trip
description: A rare tie-line trip sets three generators swinging until a relay samples an overload on another line.
parameters: {trip: 1e-5, limit: 0.6}
initial: {a1: 0, a2: 0, a3: 0, w1: 0, w2: 0, w3: 0}
modes:
  intact:
    probability: 1
    parameters: {tie: 6, surplus: 0}
    rates: {tripped: trip}
  tripped:
    parameters: {tie: 0, surplus: 1}
equations:
  da1: w1 * dt
  da2: w2 * dt
  da3: w3 * dt
  dw1: (-8 * a1 + 10 * (a2 - a1) - 0.5 * w1) * dt + 0.25 * dW1
  dw2: (10 * (a1 - a2) + 10 * (a3 - a2) - 0.5 * w2) * dt + 0.25 * dW2
  dw3: (surplus - tie * a3 + 10 * (a2 - a3) - 0.5 * w3) * dt + 0.25 * dW3
event:
  target: abs(a1) >= limit or abs(a2 - a1) >= 0.85 * limit
  horizon: 6
  monitoring: grid
method: {step: 0.25}
