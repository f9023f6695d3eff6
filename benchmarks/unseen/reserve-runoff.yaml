# The reserves of ten lines, which share claims inflation, exceed the assets at the year's end. Large steady
# lines can drift up together, or one of the small volatile lines can explode.
parameters:
  n: 10
  assets: 2000
  inflation: 0.09
  booked: [300, 220, 150, 100, 80, 50, 35, 25, 15, 8]
  vol: [0.06, 0.08, 0.12, 0.2, 0.3, 0.45, 0.53, 0.59, 0.68, 0.8]
define:
  prices: inflation * dWprices
components:
  line:
    count: n
    initial:
      reserve: booked[i]
    equations:
      dreserve: reserve * (vol[i] * dW + prices)
event:
  target: sum(line[k].reserve for k in 1..n) >= assets
  horizon: 1
  monitoring: grid
method: {step: 1}
