name: vibration-dose
description: The accumulated squared deflection of a lightly damped pipe exceeds its fatigue allowance.
parameters: {allowance: 18}
initial: {x: 0, v: 0, dose: 0}
equations:
  dx: v * dt
  dv: (-16 * x - 0.4 * v) * dt + dW
  ddose: x^2 * dt
event:
  target: dose >= allowance
  horizon: 20
