# An automatic landing in gusts follows a biased beam. A rare servo fault commands a random bank until the pilot takes
# over, and the aircraft touches down beside the runway. Units are metres and seconds.
parameters:
  auto_gains: [0.06, 0.4]
  pilot_gains: [0.04, 0.35]
  lag: 0.8
  side_drag: 0.1
  gust_size: 2
  gust_time: 4
  bias_size: 1.2
  fault_size: 0.5
  fault: 1e-7
  reaction: 1.5
  reaction_spread: 0.3
  edge: 22
  touchdown: 40
inputs:
  bias: normal(0, bias_size)
  runaway: normal(0, fault_size)
initial:
  offset: 0
  drift: 0
  turn: 0
  gust: normal(0, gust_size)
modes:
  coupled:
    probability: 1
    rates: {hardover: fault}
    equations:
      dturn: (-auto_gains[1] * (offset - bias) - auto_gains[2] * drift - turn) / lag * dt
  hardover:
    after:
      manual: lognormal(log(reaction), reaction_spread)
    equations:
      dturn: (runaway - turn) / lag * dt
  manual:
    equations:
      dturn: (-pilot_gains[1] * offset - pilot_gains[2] * drift - turn) / lag * dt
equations:
  doffset: drift * dt
  ddrift: (turn + side_drag * (gust - drift)) * dt
  dgust: -gust / gust_time * dt + gust_size * sqrt(2 / gust_time) * dW
event:
  target: t >= touchdown and abs(offset) >= edge
  horizon: touchdown
