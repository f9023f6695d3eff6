name: glidepath
description: Gusts carry an aircraft out of a narrowing approach funnel, early below it or late above it (metres, seconds).
parameters: {sigma: 0.35}
initial: {height: -6, climb: 0, elevator: 0, gust: 0}
equations:
  dheight: climb * dt
  dclimb: (elevator + gust - 0.2 * climb) * dt
  delevator: 2 * (-0.25 * height - 0.4 * climb - elevator) * dt
  dgust: -0.5 * gust * dt + sigma * dW
event:
  target: height >= 12 - 0.15 * t or height <= -8
  horizon: 30
