name: kou-barrier
description: A share of uncertain price with Kou's double-exponential jumps falls through a knock-in barrier within a year.
parameters: {barrier: 8}
initial: {s: "lognormal(log(100), 0.05)"}
equations:
  ds: 0.1 * s * dt + 0.16 * s * dW
jumps:
  fall: {rate: 2, set: {s: s * exp(-exponential(1 / 15))}}
  rise: {rate: 1, set: {s: s * exp(exponential(1 / 25))}}
event:
  target: s <= barrier
  horizon: 1
