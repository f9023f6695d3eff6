# Failures among ninety insurers and ten reinsurers exhaust a guarantee fund within five years. A failed
# reinsurer weakens the insurers, failed insurers weaken the reinsurers, and a slump hurts all.
parameters:
  small: 90
  large: 10
  fund: 50
  weight: 4
  insurerRate: 3e-3
  reinsurerRate: 5e-4
  downward: 0.6
  upward: 0.08
  retrocession: 0.5
  onset: 0.05
  recovery: 1.5
  hardship: 4
  years: 5
modes:
  steady:
    probability: 1
    parameters: {strain: 1}
    rates: {slump: onset}
  slump:
    parameters: {strain: hardship}
    rates: {steady: recovery}
define:
  insurers: count(insurer[k].failed for k in 1..small)
  reinsurers: count(reinsurer[k].failed for k in 1..large)
components:
  insurer:
    count: small
    modes:
      solvent:
        probability: 1
        rates:
          failed: strain * insurerRate * (1 + downward * reinsurers)
      failed: {}
  reinsurer:
    count: large
    modes:
      solvent:
        probability: 1
        rates:
          failed: strain * reinsurerRate * exp(upward * insurers) * (1 + retrocession * reinsurers)
      failed: {}
event:
  target: insurers + weight * reinsurers >= fund
  horizon: years
