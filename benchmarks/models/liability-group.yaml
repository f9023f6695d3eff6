name: liability-group
description: Three companies share capital; heavy-tailed liability claims exhaust the total before it grows by half.
parameters: {capital: 90}
initial: {retail: capital / 3, casualty: capital / 3, captive: capital / 3}
define:
  total: retail + casualty + captive
equations:
  dretail: (3 + 0.5 * (captive - retail)) * dt + 0.8 * dW1
  dcasualty: (2 + 0.5 * (captive - casualty)) * dt + 0.4 * dW1 + 0.6 * dW2
  dcaptive: 0.5 * (retail + casualty - 2 * captive) * dt + 0.5 * dW3
jumps:
  attritional: {rate: 1, set: {retail: retail - exponential(2)}}
  liability: {rate: 1, set: {casualty: "casualty - lognormal(0, 0.8)"}}
event:
  target: total <= 0
  kill: total >= 1.5 * capital
