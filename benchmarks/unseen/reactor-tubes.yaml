# A hot spot runs away in any of 48 catalyst tubes (scaled time and temperature). Tubes near the middle are
# the most active, and a rare loss of salt circulation weakens the cooling of all of them for good.
parameters:
  n: 48
  limit: 5
  activity: 0.2
  peaking: 0.25
  sigma: 0.35
  trips: 1e-6
  weakened: 0.8
  duration: 20
modes:
  circulating:
    probability: 1
    parameters: {cooling: 1}
    rates: {stagnant: trips}
  stagnant:
    parameters: {cooling: weakened}
components:
  tube:
    count: n
    parameters:
      load: activity * (1 - peaking * (2 * (i - 0.5) / n - 1)^2)
    initial: {heat: 0.25}
    equations:
      dheat: (load * exp(heat / (1 + 0.05 * heat)) - cooling * heat) * dt + sigma * dW
event:
  target: any(tube[k].heat >= limit for k in 1..n)
  horizon: duration
