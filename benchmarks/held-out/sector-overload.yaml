# Each of 120 flights enters a sector once, at a rate that has a peak, and takes a gamma time to cross it.
# The sector holds more flights than its controllers can handle. Times are in minutes.
parameters:
  flights: 120
  changes: [0, 40, 70]
  demand: [0.005, 0.012, 0.006]
  crossing: 10
  overload: 38
  period: 120
components:
  flight:
    count: flights
    modes:
      expected:
        probability: 1
        rates:
          inside: lookup(t, changes, demand)
      inside:
        after:
          gone: gamma(2, crossing / 2)
      gone: {}
event:
  target: count(flight[k].inside for k in 1..flights) >= overload
  horizon: period
