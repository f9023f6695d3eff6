# A fire in one corner of a farm of twelve tanks reaches the gas sphere in the far corner, or five tanks
# burn at once. Radiation adds up and leans downwind, and the fire brigade is shared among the fires.
parameters:
  east: [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3]
  north: [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2]
  spread: 6e-4
  tolerated: 0.6
  wind: 0.2
  burnout: 0.1
  brigade: 0.9
  many: 5
define:
  fires: count(tank[k].burning for k in 1..12)
components:
  tank:
    count: 12
    define:
      flux: >-
        sum(tank[k].burning * exp(wind * (east[i] - east[k]))
        / ((east[i] - east[k])^2 + (north[i] - north[k])^2) for k in 1..12 if k != i)
    modes:
      intact:
        probability: if(i == 1, 0, 1)
        rates:
          burning: spread * max(flux - tolerated, 0)^1.5
      burning:
        probability: if(i == 1, 1, 0)
        rates:
          out: burnout + brigade / max(fires, 1)
      out: {}
event:
  target: tank[12].burning or fires >= many
  kill: fires == 0
