name: station-keeping
description: A swirling submersible whose thruster cycles with range, and rarely stalls, parts its tether before it docks.
parameters: {stall: 1e-5, tether: 9}
initial: {x: 1, y: 1, z: 0.5}
define:
  range: sqrt(x^2 + y^2 + z^2)
modes:
  coasting:
    probability: 1
    parameters: {pull: 0}
    guards: {thrusting: range >= 2}
  thrusting:
    parameters: {pull: 1.5}
    guards: {coasting: range <= 1}
    rates: {stalled: stall * range}
  stalled:
    parameters: {pull: 0}
    rates: {thrusting: 1}
equations:
  dx: (-pull * x / range - 0.5 * z * y) * dt + 0.6 * dW1
  dy: (-pull * y / range + 0.5 * z * x - 0.3 * z) * dt + 0.6 * dW2
  dz: (-pull * z / range + 0.3 * y) * dt + 0.6 * dW3
event:
  target: range >= tether
  kill: range <= 0.5
  horizon: 20
