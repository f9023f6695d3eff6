name: volatile-reserve
description: A reserve whose volatility rises as it falls is exhausted before it reaches its dividend level.
parameters: {start: 12}
initial: {reserve: start, stress: 0}
equations:
  dreserve: dt + (0.8 + 0.4 * tanh(stress)) * (-0.6 * dW1 + 0.8 * dW2)
  dstress: -stress * dt + dW1
event:
  target: reserve <= 0
  kill: reserve >= start + 2
