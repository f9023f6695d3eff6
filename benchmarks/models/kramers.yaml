name: kramers
description: An underdamped particle crosses from one well of a quartic potential into the other.
parameters: {temperature: 0.0125}
initial: {x: -1, v: 0}
equations:
  dx: v * dt
  dv: (x - x^3 - 0.5 * v) * dt + sqrt(temperature) * dW
event:
  target: x >= 0.8
  horizon: 30
