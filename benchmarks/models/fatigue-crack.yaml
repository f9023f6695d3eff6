name: fatigue-crack
description: A weld flaw of uncertain size, stress and toughness grows by a noisy Paris law to fracture within twenty years.
parameters: {growth: 0.004, scatter: 0.008}
initial:
  crack: lognormal(0, 0.2)
  stress: gamma(200, 0.005)
  toughness: lognormal(log(4), 0.08)
equations:
  dcrack: (2 * growth * stress^3 * abs(crack)^1.5 + 3 * scatter^2 * crack^2) * dt + 2 * scatter * abs(crack)^1.5 * dW
  dstress: 0 * dt
  dtoughness: 0 * dt
event:
  target: stress * sqrt(abs(crack)) >= toughness
  horizon: 20
