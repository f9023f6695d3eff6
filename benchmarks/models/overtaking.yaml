name: overtaking
description: An aircraft overtakes another one flight level away and enters its collision box (nautical miles, feet for height, minutes).
parameters: {separation: 1000, span: 0.03, fin: 50}
initial:
  along: normal(-12, 0.5)
  closing: normal(3, 0.2)
  across: normal(0.4, 0.3)
  slip: 0
  height: normal(separation, 60)
  climb: 0
equations:
  dalong: closing * dt
  dclosing: 0.5 * (3 - closing) * dt + 0.2 * dW1
  dacross: slip * dt
  dslip: (-0.5 * across - slip) * dt + 0.4 * dW2
  dheight: climb * dt
  dclimb: (separation - height - 1.4 * climb) * dt + 280 * dW3
event:
  target: abs(along) <= span and abs(across) <= span and abs(height) <= fin
  horizon: 6
