# A fragment of a burst vessel flies off at a random speed and direction, against quadratic drag.
# It lands on a small, distant valve station. Units are metres and seconds.
parameters:
  usual_speed: 60
  speed_spread: 0.25
  flattest: 0.1
  steepest: 1.3
  height: 3
  drag: 0.001
  gravity: 9.81
  distance: 1000
  radius: 5
  flight: 60
inputs:
  launch: lognormal(log(usual_speed), speed_spread)
  elevation: uniform(flattest, steepest)
  bearing: uniform(-pi, pi)
initial:
  x: 0
  y: 0
  z: height
  vx: launch * cos(elevation) * cos(bearing)
  vy: launch * cos(elevation) * sin(bearing)
  vz: launch * sin(elevation)
define:
  braking: drag * hypot(vx, vy, vz)
modes:
  flying:
    probability: 1
    parameters: {airborne: 1}
    guards: {landed: z <= 0}
  landed:
    parameters: {airborne: 0}
equations:
  dx: airborne * vx * dt
  dy: airborne * vy * dt
  dz: airborne * vz * dt
  dvx: -airborne * braking * vx * dt
  dvy: -airborne * braking * vy * dt
  dvz: -airborne * (gravity + braking * vz) * dt
event:
  target: airborne == 0 and hypot(x - distance, y) <= radius
  horizon: flight
