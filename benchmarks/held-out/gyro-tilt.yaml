# The axis of a vertical gyro wanders on the unit sphere and tilts past its stop during a flight. A rough bearing
# adds noise, and can cut out the erection motor. Times are in minutes.
parameters:
  erection: 0.5
  smooth_noise: 0.03
  rough_noise: 0.06
  wear: 2e-6
  settle: 0.05
  cutout: 2e-3
  reset: 0.4
  stop: 0.8
  flight: 180
calculus: stratonovich
initial: {x: 0, y: 0, z: 1}
modes:
  smooth:
    probability: 1
    parameters: {pull: erection, noise: smooth_noise}
    rates: {rough: wear}
  rough:
    parameters: {pull: erection, noise: rough_noise}
    rates: {smooth: settle, free: cutout}
  free:
    parameters: {pull: 0, noise: rough_noise}
    rates: {rough: reset}
equations:
  dx: -pull * z * x * dt + noise * (y * dW3 - z * dW2)
  dy: -pull * z * y * dt + noise * (z * dW1 - x * dW3)
  dz: pull * (1 - z^2) * dt + noise * (x * dW2 - y * dW1)
event:
  target: z <= cos(stop)
  horizon: flight
