name: conjunction
description: Debris under Clohessy-Wiltshire dynamics and random forces passes within three metres of a satellite (minutes).
parameters: {offset: 35, n: 0.068}
initial: {x: "normal(offset, 3)", y: "normal(0, 10)", z: "normal(-1000, 5)", vx: "normal(0, 0.3)", vy: "normal(0, 0.3)", vz: 100}
equations:
  dx: vx * dt
  dy: vy * dt
  dz: vz * dt
  dvx: (3 * n^2 * x + 2 * n * vy) * dt + 0.4 * dW1
  dvy: -2 * n * vx * dt + 0.4 * dW2
  dvz: -n^2 * z * dt + 0.4 * dW3
event:
  target: x^2 + y^2 + z^2 <= 9
  horizon: 15
