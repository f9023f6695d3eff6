# Forty wells send slugs of liquid to a drum that is pumped and drained, and cannot go below empty.
# The level reaches the gas outlet. Times are in minutes.
parameters:
  wells: 40
  onset: 0.1
  ending: 0.9
  slug: 1
  pump: 6
  drain: 0.8
  noise: 1.2
  outlet: 26
  shift: 480
initial: {level: 0}
components:
  well:
    count: wells
    modes:
      steady: {probability: 1, rates: {slugging: onset}}
      slugging: {rates: {steady: ending}}
define:
  inflow: slug * count(well[k].slugging for k in 1..wells)
equations:
  dlevel: (inflow - pump - drain * sqrt(1 + level)) * dt + noise * dW
reflect:
  level: {min: 0}
event:
  target: level >= outlet
  horizon: shift
