name: hover-containment
description: A hovering drone with saturating thrust leaves its flat containment ellipsoid as a squall passes.
parameters: {radius: 7}
initial: {east: 1, north: 0, up: 0}
define:
  offset: sqrt(east^2 + north^2 + 9 * up^2)
  gain: 2 / sqrt(1 + offset^2 / 9)
  gust: 0.8 + 0.6 * exp(-(t - 5)^2 / 2)
equations:
  deast: (-gain * east + 1.5 * north) * dt + gust * dW1
  dnorth: (-gain * north - 1.5 * east + 3 * up) * dt + gust * dW2
  dup: (-gain * up - north / 3) * dt + gust / 3 * dW3
event:
  target: offset >= radius
  horizon: 8
