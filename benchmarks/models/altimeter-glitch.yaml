name: altimeter-glitch
description: An altitude hold busts its level either through ordinary noise or through one rare, fading sensor error of random size.
parameters: {glitch: 1e-10, limit: 1.5}
initial: {height: 0, climb: 0, elevator: 0, error: 0}
modes:
  sound: {probability: 1}
  upset: {probability: 0}
equations:
  dheight: climb * dt
  dclimb: (elevator - climb) * dt
  delevator: -3 * (height + error + 0.8 * climb + elevator) * dt + 1.1 * dW
  derror: -0.7 * error * dt
jumps:
  fault: {rate: glitch, from: sound, to: upset, set: {error: "normal(0, 1.5)"}}
event:
  target: abs(height) >= limit
  horizon: 100
