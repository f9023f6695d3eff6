# The fund behind eight cohorts of annuitants runs out within thirty years. Mortality, the interest rate and
# the fund's own return are all random.
parameters:
  n: 8
  wealth: 180
  youngest: 0.008
  gompertz: 0.1
  improvement: 0.015
  longevity: 0.03
  neutral: 0.03
  reversion: 0.2
  rateVol: 0.006
  premium: 0.01
  fundVol: 0.04
  years: 30
initial: {fund: wealth, interest: neutral, health: 0}
components:
  cohort:
    count: n
    initial: {alive: 1}
    equations:
      dalive: -youngest * exp(gompertz * (3 * (i - 1) + t) - health) * alive * dt
define:
  pensions: sum(cohort[k].alive for k in 1..n)
equations:
  dhealth: improvement * dt + longevity * dWlife
  dinterest: reversion * (neutral - interest) * dt + rateVol * dWrate
  dfund: ((interest + premium) * fund - pensions) * dt + fundVol * fund * dWmarket
event:
  target: fund <= 0
  horizon: years
