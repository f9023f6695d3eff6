# An insurer in run-off pays claims at an uncertain, steady rate from three pooled accounts, which recoveries from
# reinsurers refill in lumps. Too few arrive, and the cash runs out. Times are in months.
parameters:
  opening: [8, 5, 4]
  share: [0.5, 0.3, 0.2]
  recoveries: [2, 1, 0.4]
  lump: [0.25, 0.5, 1]
  shape: 3
  usual_payout: 1
  payout_spread: 0.06
  noise: 0.15
  term: 36
inputs:
  payout: normal(usual_payout, payout_spread)
components:
  account:
    count: 3
    initial:
      cash: opening[i]
    equations:
      dcash: -share[i] * payout * dt + noise * dW
    jumps:
      recovery:
        rate: recoveries[i]
        set:
          cash: cash + gamma(shape, lump[i] / shape)
event:
  target: sum(account[k].cash for k in 1..3) <= 0
  horizon: term
