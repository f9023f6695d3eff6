# An airliner leaves the end of a wet runway (metres, seconds). It may land long and fast on a slippery
# surface, find its reversers dead, or burst tyres during the roll.
parameters:
  length: 2400
  aim: 400
  scatter: 0.2
  approach: 70
  gusts: 2.5
  friction: 0.27
  patchiness: 0.1
  drag: 1.2e-4
  reverse: 0.9
  dead: 1e-4
  bursts: 1e-9
  remaining: 0.45
  taxi: 10
initial:
  x: lognormal(log(aim), scatter)
  v: normal(approach, gusts)
inputs:
  grip: lognormal(log(friction), patchiness)
  stowed: bernoulli(dead)
modes:
  braking:
    probability: 1
    parameters: {share: 1}
    rates: {burst: bursts * v}
  burst:
    parameters: {share: remaining}
equations:
  dx: v * dt
  dv: -(9.81 * share * grip + reverse * (1 - stowed) + drag * v^2) * dt
event:
  target: x >= length
  kill: v <= taxi
