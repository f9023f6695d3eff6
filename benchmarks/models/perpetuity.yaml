name: perpetuity
description: The total paid by a decaying lognormal cash flow exceeds its reserve before the flow dries up.
parameters: {reserve: 300}
initial: {flow: 1, paid: 0}
equations:
  dflow: -0.5 * flow * dt + 0.5 * flow * dW
  dpaid: flow * dt
event:
  target: paid >= reserve
  kill: flow <= 1e-3
