# A reinsurer's payments on twenty treaties exceed its capital in a year. Claims have Pareto sizes, but each
# claim and each treaty's total is capped, so it takes several large claims on different treaties.
parameters:
  n: 20
  capital: 280.5
  steadiness: 12
  firsts: [1, 11, 17]
  frequencies: [0.8, 0.3, 0.1]
  tails: [2.5, 1.7, 1.2]
  caps: [10, 30, 60]
  reinstated: 2
inputs:
  climate: gamma(steadiness, 1 / steadiness)
components:
  treaty:
    count: n
    parameters:
      frequency: lookup(i, firsts, frequencies)
      tail: lookup(i, firsts, tails)
      cap: lookup(i, firsts, caps)
    initial: {paid: 0}
    jumps:
      claim:
        rate: climate * frequency
        set:
          paid: min(paid + min(exp(exponential(1 / tail)), cap), reinstated * cap)
event:
  target: sum(treaty[k].paid for k in 1..n) >= capital
  horizon: 1
