name: holding-stack
description: Single and banked arrivals overfill a holding stack, though a second runway opens at ten aircraft and closes at three.
parameters: {capacity: 48}
initial: {stack: 2}
modes:
  single:
    probability: 1
    parameters: {service: 4}
    guards: {dual: stack >= 9.5}
  dual:
    parameters: {service: 11}
    guards: {single: stack <= 3.5}
equations:
  dstack: 0 * dt
jumps:
  arrival: {rate: 3, set: {stack: stack + 1}}
  bank: {rate: 0.4, set: {stack: stack + 3}}
  landing: {rate: "if(stack > 0.5, service, 0)", set: {stack: stack - 1}}
event:
  target: stack >= capacity - 0.5
  horizon: 50
