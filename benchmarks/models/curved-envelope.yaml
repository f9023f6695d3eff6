name: curved-envelope
description: A load leaves an envelope that bends with sideslip and trim, over a hundred relaxation times.
parameters: {limit: 5.2}
initial: {load: 0, slip: 0, trim: 0}
define:
  excess: load - 0.4 * slip^2 + sin(trim)
equations:
  dload: (0.196 - excess - 0.4 * slip^2 - cos(trim) * (slip - trim) + 0.125 * sin(trim)) * dt + 0.6 * dW1 + (0.8 + 0.56 * slip) * dW2 - 0.5 * cos(trim) * dW3
  dslip: -0.5 * slip * dt + 0.7 * dW2
  dtrim: (slip - trim) * dt + 0.5 * dW3
event:
  target: excess >= limit
  horizon: 100
