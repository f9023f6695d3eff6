# The 72 wires of a hoist rope have Weibull strengths, and those that hold share a random load equally.
# The rope parts if no set of its strongest wires can carry the load.
parameters:
  wires: 72
  shape: 8
  usual_load: 26
  load_spread: 0.08
inputs:
  load: lognormal(log(usual_load), load_spread)
components:
  wire:
    count: wires
    inputs:
      strength: weibull(shape, 1)
event:
  target: max(wire[k].strength * count(wire[j].strength >= wire[k].strength for j in 1..wires) for k in 1..wires) < load
