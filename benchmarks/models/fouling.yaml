name: fouling
description: A deposit grows at a noisy exponential rate and blocks a line between cleanings, which come at random.
parameters: {blocked: 150}
initial: {deposit: 1}
equations:
  ddeposit: 0.3 * deposit * dt + 0.25 * deposit * dW
jumps:
  clean: {rate: 3, set: {deposit: 1}}
event:
  target: deposit >= blocked
  horizon: 40
