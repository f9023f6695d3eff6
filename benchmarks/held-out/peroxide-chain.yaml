# Radicals form, branch and mix in the 96 zones of a loop reactor, and branching grows with their mean concentration.
# The inhibitor dips for a while, and the chain runs away. Times are in hours.
parameters:
  zones: 96
  source: 1
  branching: 1
  changes: [0, 10, 13]
  inhibitor: [2.35, 2.05, 2.35]
  mixing: 0.5
  noise: 1
  start: 0.55
  runaway: 4
  batch: 30
components:
  zone:
    count: zones
    define:
      exchange: mixing * (zone[mod(i, zones) + 1].radicals + zone[mod(i - 2, zones) + 1].radicals - 2 * radicals)
    initial: {radicals: start}
    equations:
      dradicals: (source + net_growth * radicals + exchange) * dt + noise * sqrt(max(radicals, 0)) * dW
define:
  average: sum(zone[k].radicals for k in 1..zones) / zones
  net_growth: branching * average - lookup(t, changes, inhibitor)
event:
  target: average >= runaway
  horizon: batch
