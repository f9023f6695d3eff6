name: compressor-surge
description: A disturbed compressor tips into surge before it settles, helped by a flow imbalance of either sign.
parameters: {sigma: 0.12}
initial: {load: -0.8, imbalance: 0}
equations:
  dload: (load - load^3 - 10 * load * imbalance^2) * dt + sigma * dW1
  dimbalance: (0.005 - (1 + load^2) * imbalance) * dt + sigma * dW2
event:
  target: load >= 0.5
  kill: load <= -1
