name: go-around
description: In turbulence of uncertain strength, an aircraft that goes around sinks into rising ground.
parameters: {clearance: 14}
initial:
  height: clearance
  climb: normal(-2, 0.2)
  lift: 0
  strength: gamma(25, 0.04)
equations:
  dheight: climb * dt
  dclimb: (lift - 0.3 * climb) * dt
  dlift: (2 - lift) * dt + strength * dW
  dstrength: 0 * dt
event:
  target: height <= 0.5 * t
  horizon: 4
