name: tank-slosh
description: A passing tremor shakes a tower, and the liquid it carries, nearly in tune with it, spills over the rim.
parameters: {rim: 9}
initial: {sway: 0, speed: 0, wave: 0, surge: 0}
equations:
  dsway: speed * dt
  dspeed: (-4 * sway - 0.2 * speed + 0.3 * (wave - sway)) * dt + (t / 2) * exp(1 - t / 2) * dW
  dwave: surge * dt
  dsurge: (-3.6 * (wave - sway) - 0.08 * surge) * dt
event:
  target: abs(wave - sway) >= rim
  horizon: 12
