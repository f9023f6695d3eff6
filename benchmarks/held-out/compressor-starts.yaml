# Seven air compressors each start at a low pressure and stop at a high one. Together they start so often in two hours
# that their shared starter overheats. Units are bar and minutes.
parameters:
  trains: 7
  low: 7
  high: 8
  demand: 0.02
  filling: 0.04
  noise: 0.025
  allowed: 106
  period: 120
initial: {starts: 0}
components:
  train:
    count: trains
    initial: {pressure: high}
    modes:
      resting: {probability: 1, parameters: {trend: -demand}}
      running: {parameters: {trend: filling}, guards: {resting: pressure >= high}}
    equations:
      dpressure: pressure * (trend * dt + noise * dW)
    jumps:
      start: {from: resting, to: running, when: pressure <= low, set: {starts: starts + 1}}
event:
  target: starts > allowed
  horizon: period
