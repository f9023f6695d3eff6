name: slewing-crane
description: The load of a turning crane swings too far out or in along the jib, seen in ground coordinates.
parameters: {reach: 4}
initial: {x: 0, y: 0, twist: 0}
define:
  c: cos(1.5 * t)
  s: sin(1.5 * t)
  along: c * x + s * y
  across: c * y - s * x
  radial: 0.8 * sin(2 * t) - along - 0.1 * along^3
  lateral: 2 * along - 0.5 * across + twist
equations:
  dx: (c * radial - s * lateral - 1.5 * y) * dt + (c - 0.5 * s) * dW1 - s * dW2
  dy: (s * radial + c * lateral + 1.5 * x) * dt + (s + 0.5 * c) * dW1 + c * dW2
  dtwist: (-across - twist) * dt + 0.5 * dW3
event:
  target: abs(along) >= reach
  horizon: 10
