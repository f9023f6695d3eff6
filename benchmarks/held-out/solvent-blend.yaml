# The twelve fractions of a recycled solvent fluctuate and sum to 1, and the tank's turnover is uncertain.
# The four light ends together reach the share at which the blend is flammable. Times are in days.
parameters:
  recipe: [0.02, 0.025, 0.035, 0.04, 0.06, 0.08, 0.09, 0.1, 0.11, 0.12, 0.14, 0.18]
  light: 4
  turnover_spread: 0.15
  noise: 0.1
  flammable: 0.36
  campaign: 30
inputs:
  turnover: lognormal(0, turnover_spread)
components:
  species:
    count: 12
    define:
      kick: sqrt(max(share, 0)) * dW
    initial:
      share: recipe[i]
    equations:
      dshare: turnover * (recipe[i] - share) * dt + noise * (kick - share * kicks)
define:
  kicks: sum(species[k].kick for k in 1..12)
event:
  target: sum(species[k].share for k in 1..light) >= flammable
  horizon: campaign
