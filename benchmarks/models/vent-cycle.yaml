name: vent-cycle
description: A vent cycles between two set pressures; the drum bursts either through a blocked vent or by outrunning an open one.
parameters: {blockage: 1e-7, burst: 7}
initial: {pressure: 2}
modes:
  shut:
    probability: 1
    parameters: {vent: 0}
    guards: {venting: pressure >= 3}
  venting:
    parameters: {vent: 1.4}
    guards: {shut: pressure <= 1.5}
    rates: {blocked: blockage}
  blocked:
    parameters: {vent: 0}
    rates: {venting: 2}
equations:
  dpressure: (1.2 - 0.1 * pressure - vent * sqrt(max(pressure, 0))) * dt + 0.8 * dW
event:
  target: pressure >= burst
  horizon: 20
