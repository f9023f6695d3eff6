# Sixteen flanges release puffs of gas, of lognormal size, into a module whose fan seldom stops.
# The gas reaches the lower flammable limit, which is 1. Times are in hours.
parameters:
  flanges: 16
  puffs: 0.05
  smallest: 0.025
  growth: 0.0015
  spread: 0.4
  forced: 6
  natural: 0.4
  trip: 1e-4
  restart: 0.5
  month: 720
modes:
  fan_on:
    probability: 1
    parameters: {air_changes: forced}
    rates: {fan_off: trip}
  fan_off:
    parameters: {air_changes: natural}
    rates: {fan_on: restart}
components:
  flange:
    count: flanges
    initial: {gas: 0}
    equations:
      dgas: -air_changes * gas * dt
    jumps:
      puff:
        rate: puffs
        set:
          gas: gas + lognormal(log(smallest + growth * i), spread)
event:
  target: sum(flange[k].gas for k in 1..flanges) >= 1
  horizon: month
