name: sump-overflow
description: A tidal sump overflows after both pumps trip, the second more readily under a high head.
parameters: {trip: 1e-4, rim: 8}
initial: {level: 0.3}
modes:
  both:
    probability: 1
    parameters: {capacity: 4}
    rates: {single: 2 * trip}
  single:
    parameters: {capacity: 2}
    rates: {both: 1, stopped: trip * (1 + level^2)}
  stopped:
    parameters: {capacity: 0}
    rates: {single: 1.5}
equations:
  dlevel: (1 + 0.5 * sin(pi * t / 3) - capacity * tanh(level)) * dt + 0.5 * dW
event:
  target: level >= rim
  horizon: 12
