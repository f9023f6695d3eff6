name: two-of-three
description: Latching alarms watch three pressure drops along a line, and the plant trips once any two have sounded.
parameters: {limit: 5.4}
initial: {p1: 0, p2: 0, p3: 0}
define:
  a: p1
  b: p2 - p1
  c: p3 - p2
modes:
  clear:
    probability: 1
    parameters: {alarms: 0}
    guards: {first: a >= limit, second: b >= limit, third: c >= limit}
  first:
    parameters: {alarms: 1}
    guards: {tripped: b >= limit or c >= limit}
  second:
    parameters: {alarms: 1}
    guards: {tripped: a >= limit or c >= limit}
  third:
    parameters: {alarms: 1}
    guards: {tripped: a >= limit or b >= limit}
  tripped:
    parameters: {alarms: 2}
equations:
  dp1: -0.5 * a * dt + dW1
  dp2: (-0.5 * a - b) * dt + dW1 + sqrt(2) * dW2
  dp3: (-0.5 * a - b - 2 * c) * dt + dW1 + sqrt(2) * dW2 + 2 * dW3
event:
  target: alarms >= 1.5
  horizon: 10
