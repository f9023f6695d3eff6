name: cycle-slip
description: A phase-locked loop slips a cycle either way during a rare fade, while a Doppler shift swings from side to side.
parameters: {fade: 1e-6}
initial: {phase: "uniform(-0.5, 0.5)"}
modes:
  clear:
    probability: 1
    parameters: {gain: 3, noise: 0.55}
    rates: {faded: fade * (1 + 0.8 * cos(0.3 * t))}
  faded:
    parameters: {gain: 1.2, noise: 0.7}
    rates: {clear: 1}
equations:
  dphase: (0.4 * sin(0.4 * t) - gain * sin(phase)) * dt + noise * dW
event:
  target: abs(phase) >= 2 * pi
  horizon: 20
