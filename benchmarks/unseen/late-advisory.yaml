# Two aircraft meet head-on and come within 500 ft horizontally and 100 ft vertically (feet, seconds). The
# pilot follows a climb advisory after a delay, and may at first go the wrong way.
parameters:
  closing: 700
  warning: 30
  planned: 600
  altimetry: 90
  tracks: 1500
  climb: 25
  lag: 3
  turbulence: 1.5
  typicalDelay: 5
  delaySpread: 0.48
  confusion: 1e-5
  reversalShape: 6
  reversalScale: 0.8
initial:
  ahead: 40 * closing
  gap: normal(planned, altimetry)
  rise: 0
inputs:
  abeam: normal(0, tracks)
  confused: bernoulli(confusion)
modes:
  level:
    probability: 1
    parameters: {first: 0, second: 0}
    guards: {advised: ahead <= warning * closing}
  advised:
    parameters: {first: 0, second: 0}
    after:
      responding: lognormal(log(typicalDelay), delaySpread)
  responding:
    parameters: {first: 1, second: 0}
    after:
      confirmed: gamma(reversalShape, reversalScale)
  confirmed:
    parameters: {first: 0, second: 1}
define:
  command: climb * (first * (1 - 2 * confused) + second)
equations:
  dahead: -closing * dt
  dgap: rise * dt
  drise: (command - rise) / lag * dt + turbulence * dW
event:
  target: hypot(ahead, abeam) <= 500 and abs(gap) <= 100
  horizon: 45
