name: beacon-strike
description: A drone circling a small beacon loses its link, more often when close, and strikes the beacon before it clears the zone.
parameters: {loss: 1e-5, size: 0.05, standoff: 2}
initial: {x: standoff, y: 0, z: 0}
define:
  range: sqrt(x^2 + y^2 + z^2)
modes:
  linked:
    probability: 1
    parameters: {push: 1.5}
    rates: {lost: loss / (0.1 + range^2)}
  lost:
    parameters: {push: 0}
    rates: {linked: 1}
equations:
  dx: (push * x / range - 0.8 * y) * dt + 0.5 * dW1
  dy: (push * y / range + 0.8 * x) * dt + 0.5 * dW2
  dz: push * z / range * dt + 0.5 * dW3
event:
  target: range <= size
  kill: range >= 3
