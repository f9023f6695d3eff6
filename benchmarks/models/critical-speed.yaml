name: critical-speed
description: A sampled turbine speed falls inside a narrow resonance band that moves with the daily temperature.
parameters: {centre: 5.2}
initial: {speed: 1}
equations:
  dspeed: (0.045 - 0.7 * log(speed)) * speed * dt + 0.3 * speed * dW
event:
  target: abs(speed - centre - 0.3 * sin(2 * pi * t / 24)) <= 0.02
  horizon: 48
  monitoring: grid
method: {step: 0.25}
