name: cover-collapse
description: A rare reinsurer failure inflates liabilities and unsettles markets, and foreign assets then fail to cover them.
parameters: {failure: 1e-6, ratio: 3.5}
initial: {assets: ratio, exchange: 1, liabilities: 1}
modes:
  covered:
    probability: 1
    parameters: {volatility: 0.06}
  exposed:
    parameters: {volatility: 0.14}
equations:
  dassets: 0.05 * assets * dt + volatility * assets * dW1
  dexchange: exchange * (0.02 * dW1 + 0.04 * dW2)
  dliabilities: 0.02 * liabilities * dt + liabilities * (0.02 * dW2 + 0.03 * dW3)
jumps:
  collapse: {rate: failure, from: covered, to: exposed, set: {liabilities: "liabilities * lognormal(0.3, 0.1)"}}
event:
  target: assets * exchange <= liabilities
  horizon: 3
