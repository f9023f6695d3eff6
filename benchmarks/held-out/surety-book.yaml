# Each of 150 bonded contractors fails when its assets first fall to its debts, and a rare slump speeds them all up
# for a fixed time. The bonds that are called exceed the surety's capital. Times are in years.
parameters:
  contractors: 150
  weakest: 1.7
  strongest: 3
  trend: 0.01
  volatility: 0.18
  slumps: 0.01
  slump_pace: 2.5
  slump_length: 0.75
  capital: 60
  term: 2
modes:
  steady: {probability: 1, parameters: {pace: 1}, rates: {slump: slumps}}
  slump: {parameters: {pace: slump_pace}, after: {recovered: slump_length}}
  recovered: {parameters: {pace: 1}}
components:
  contractor:
    count: contractors
    parameters:
      bond: 1 + mod(i, 5)
    initial:
      cover: weakest + (strongest - weakest) * i / contractors
    modes:
      trading: {probability: 1, guards: {failed: cover <= 1}}
      failed: {equations: {dcover: 0}}
    equations:
      dcover: cover * (pace * trend * dt + sqrt(pace) * volatility * dW)
event:
  target: sum(contractor[k].bond * contractor[k].failed for k in 1..contractors) > capital
  horizon: term
