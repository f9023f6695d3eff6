# One of six drones strikes a tethered platform beside their corridor (metres, seconds). They pass at
# different times and distances, and each may have taken off with degraded navigation.
parameters:
  n: 6
  radius: 2
  sound: 2.5
  poor: 4
  degraded: 1e-4
  start: [200, 350, 500, 600, 800, 900]
  speed: [12, 14, 16, 15, 18, 17]
  side: [62, -80, 78, -105, 92, 120]
  height: [20, 15, -40, 10, 50, -25]
  duration: 90
components:
  drone:
    count: n
    initial:
      x: -start[i]
      y: side[i]
      z: height[i]
    modes:
      nominal: {probability: 1 - degraded, parameters: {sigma: sound}}
      drifting: {probability: degraded, parameters: {sigma: poor}}
    define:
      distance: sqrt(x^2 + y^2 + z^2)
    equations:
      dx: speed[i] * dt + sigma * dWx
      dy: sigma * dWy
      dz: sigma * dWz
event:
  target: any(drone[k].distance <= radius for k in 1..n)
  horizon: duration
