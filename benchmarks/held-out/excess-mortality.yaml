# Death rates in thirty regions of unequal size follow square-root diffusions with local epidemics.
# The claims accumulated over three years exhaust a stop-loss cover.
parameters:
  regions: 30
  reversion: 2
  noise: 0.35
  epidemics: 0.05
  severity: 0.2
  cover: 34.5
  term: 3
initial: {claims: 0}
components:
  region:
    count: regions
    parameters: {size: 1 / sqrt(i), volatility: noise * (1 + i / regions)}
    initial: {mortality: 1}
    equations:
      dmortality: reversion * (1 - mortality) * dt + volatility * sqrt(max(mortality, 0)) * dW
    jumps:
      epidemic:
        rate: epidemics
        set:
          mortality: mortality + gamma(2, severity)
equations:
  dclaims: sum(region[k].size * region[k].mortality for k in 1..regions) * dt
event:
  target: claims >= cover
  horizon: term
