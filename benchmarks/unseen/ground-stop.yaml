# Fifty departures overload a sector within four hours (minutes). A ground stop empties the sector, but
# flights pile up at the gates and leave in a bunch when it is lifted.
parameters:
  n: 50
  capacity: 30
  boarding: 120
  taxiing: 6
  transit: 12
  stops: 1e-4
  stopLength: 25
  duration: 240
modes:
  open:
    probability: 1
    parameters: {cleared: 1}
    rates: {stopped: stops}
  stopped:
    parameters: {cleared: 0}
    rates: {open: 1 / stopLength}
components:
  flight:
    count: n
    modes:
      gate: {probability: 1, rates: {ready: 1 / boarding}}
      ready: {rates: {sector: cleared / taxiing}}
      sector: {rates: {gone: 1 / transit}}
      gone: {}
event:
  target: count(flight[k].sector for k in 1..n) >= capacity
  horizon: duration
