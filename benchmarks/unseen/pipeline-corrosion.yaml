# Three neighbours among 150 pipeline segments are pitted within twenty years, and the pits join
# (millimetres). The soil's corrosivity varies along the line, and its overall level is uncertain.
parameters:
  n: 150
  allowance: 5
  corrosion: 0.06
  variation: 0.4
  unsure: 0.15
  sigma: 0.2
  years: 20
inputs:
  soil: lognormal(0, unsure)
components:
  segment:
    count: n
    initial: {depth: 0}
    modes:
      sound: {probability: 1, guards: {pitted: depth >= allowance}}
      pitted: {}
    equations:
      ddepth: soil * corrosion * (1 + variation * sin(i / 8)) * dt + sigma * dW
event:
  target: any(segment[k].pitted and segment[k + 1].pitted and segment[k + 2].pitted for k in 1..n - 2)
  horizon: years
