name: sequential-test
description: A mixture sequential test on three correlated channels raises a false alarm before it stops for futility.
parameters: {threshold: 1e11}
initial: {x: 0, y: 0, z: 0}
define:
  evidence: (x^2 + ((y - 0.6 * x) / 0.8)^2 + ((z - 0.8 * y) / 0.6)^2) / (2 * (1 + t)) - 1.5 * log(1 + t)
equations:
  dx: dW1
  dy: 0.6 * dW1 + 0.8 * dW2
  dz: 0.48 * dW1 + 0.64 * dW2 + 0.6 * dW3
event:
  target: evidence >= log(threshold)
  kill: evidence <= log(0.1)
