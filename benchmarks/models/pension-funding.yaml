name: pension-funding
description: A fund whose return and volatility are uncertain falls below its correlated liabilities within five years.
parameters: {ratio: 3}
initial:
  assets: ratio
  liabilities: 1
  growth: normal(0.05, 0.01)
  volatility: lognormal(log(0.08), 0.15)
equations:
  dassets: growth * assets * dt + volatility * assets * dW1
  dliabilities: 0.02 * liabilities * dt + liabilities * (0.03 * dW1 + 0.04 * dW2)
  dgrowth: 0 * dt
  dvolatility: 0 * dt
event:
  target: assets <= liabilities
  horizon: 5
