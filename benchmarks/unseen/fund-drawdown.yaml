# A life insurer's funding ratio falls far below its running peak within five years. The fund sells
# equities as it falls, and crashes come only in a stressed market.
parameters:
  fall: 0.55
  equity: 0.35
  caution: 1.2
  premium: 0.05
  mismatch: 0.04
  rho: 0.3
  calmVol: 0.14
  stressedVol: 0.32
  onset: 0.05
  relief: 2
  crashes: 1.5
  crashSize: 0.08
  years: 5
initial: {assets: 1.25, liabilities: 1, peak: 1.25}
define:
  ratio: assets / liabilities
  drawdown: 1 - ratio / peak
  exposure: equity * (1 - caution * drawdown)
modes:
  calm:
    probability: 1
    parameters: {vol: calmVol}
    rates: {stressed: onset}
  stressed:
    parameters: {vol: stressedVol}
    rates: {calm: relief}
equations:
  dassets: assets * ((0.02 + exposure * premium) * dt + exposure * vol * dW1)
  dliabilities: liabilities * (0.02 * dt + mismatch * (rho * dW1 + sqrt(1 - rho^2) * dW2))
  dpeak: 0
reflect:
  peak: {min: assets / liabilities}
jumps:
  crash:
    from: stressed
    rate: crashes
    set:
      assets: assets * exp(-exposure * exponential(crashSize))
event:
  target: drawdown >= fall
  horizon: years
