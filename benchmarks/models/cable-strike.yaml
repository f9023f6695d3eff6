name: cable-strike
description: A survey drone that steers away from a thin cable span strikes it before leaving the site.
parameters: {push: 4, skin: 1.0005}
initial: {x: 0.5, y: 3, z: 0}
define:
  left: sqrt((x + 1)^2 + y^2 + z^2)
  right: sqrt((x - 1)^2 + y^2 + z^2)
  spread: push * (1 / left + 1 / right) / 2
equations:
  dx: push * ((x + 1) / left + (x - 1) / right) / 2 * dt + dW1
  dy: (spread * y - x * z) * dt + dW2
  dz: (spread * z + x * y) * dt + dW3
event:
  target: left + right <= 2 * skin
  kill: left + right >= 10
