# Two drones circle one point in a shared wind, and each steers away from the other unless its sensor has dropped out.
# They come within a rotor's width. Units are metres and seconds.
parameters:
  homing: 0.02
  orbit: 0.1
  avoidance: 4
  softening: 2
  jitter: 0.5
  wind: 0.8
  dropout: 2e-5
  recovery: 0.05
  apart: 20
  contact: 0.4
  mission: 900
define:
  range: hypot(drone[1].x - drone[2].x, drone[1].y - drone[2].y, drone[1].z - drone[2].z)
  east: wind * dWeast
  north: wind * dWnorth
components:
  drone:
    count: 2
    define:
      push: gain / (range^2 + softening^2)
    initial: {x: (i - 1.5) * apart, y: 0, z: 0}
    modes:
      seeing: {probability: 1, parameters: {gain: avoidance}, rates: {blind: dropout}}
      blind: {parameters: {gain: 0}, rates: {seeing: recovery}}
    equations:
      dx: (push * (x - drone[3 - i].x) - homing * x - orbit * y) * dt + jitter * dW1 + east
      dy: (push * (y - drone[3 - i].y) - homing * y + orbit * x) * dt + jitter * dW2 + north
      dz: (push * (z - drone[3 - i].z) - homing * z) * dt + jitter * dW3
event:
  target: range <= contact
  horizon: mission
