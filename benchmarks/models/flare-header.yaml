name: flare-header
description: Rapidly changing relief loads fill a noise-free knock-out drum before it drains.
parameters: {volume: 3}
initial: {level: 0.3}
modes:
  quiet:
    probability: 1
    parameters: {net: -3}
    rates: {single: 30}
  single:
    parameters: {net: 1}
    rates: {quiet: 50, double: 15}
  double:
    parameters: {net: 5}
    rates: {single: 80}
equations:
  dlevel: net * dt
event:
  target: level >= volume
  kill: level <= 0
