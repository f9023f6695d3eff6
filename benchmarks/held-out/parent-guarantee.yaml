# An insurer with five correlated lines pays dividends that grow with its capital. Its parent injects just enough to keep
# the capital from going below zero, and the injections use up the guarantee. Times are in years.
parameters:
  margin: [0.35, 0.25, 0.2, 0.15, 0.05]
  volatility: [0.4, 0.35, 0.3, 0.25, 0.2]
  correlation: 0.3
  payout: 0.02
  opening: 2
  guarantee: 9
  term: 10
initial: {injected: 0}
components:
  line:
    count: 5
    initial: {result: 0}
    equations:
      dresult: (margin[i] - payout * capital^2) * dt + volatility[i] * (market + sqrt(1 - correlation) * dW)
define:
  market: sqrt(correlation) * dWmarket
  own_funds: opening + sum(line[k].result for k in 1..5)
  capital: own_funds + injected
equations:
  dinjected: 0
reflect:
  injected: {min: -own_funds}
event:
  target: injected >= guarantee
  horizon: term
