name: read-disturb
description: A read pulse and thermal noise reverse the precessing unit magnetisation of a memory cell.
parameters: {D: 0.01}
initial: {mx: 0.28, my: 0, mz: 0.96}
define:
  field: mz - 0.45 * exp(-((t - 8) / 3)^2)
equations:
  dmx: (-field * mz * mx - 2 * field * my - 2 * D * mx) * dt + sqrt(2 * D) * (my * dW3 - mz * dW2)
  dmy: (-field * mz * my + 2 * field * mx - 2 * D * my) * dt + sqrt(2 * D) * (mz * dW1 - mx * dW3)
  dmz: (field * (1 - mz^2) - 2 * D * mz) * dt + sqrt(2 * D) * (mx * dW2 - my * dW1)
event:
  target: mz <= -0.5
  horizon: 20
