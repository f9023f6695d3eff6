name: arrival-queues
description: Approach, runway and taxiway queues, with missed approaches, saturate an airport before it next empties.
parameters: {capacity: 28}
initial: {approach: 1, runway: 0, taxi: 0}
equations:
  dapproach: 0 * dt
  drunway: 0 * dt
  dtaxi: 0 * dt
jumps:
  arrive: {rate: 1, set: {approach: approach + 1}}
  clear: {rate: "if(approach > 0.5, 3.6, 0)", set: {approach: approach - 1, runway: runway + 1}}
  miss: {rate: "if(runway > 0.5, 0.5, 0)", set: {runway: runway - 1, approach: approach + 1}}
  land: {rate: "if(runway > 0.5, 3, 0)", set: {runway: runway - 1, taxi: taxi + 1}}
  park: {rate: "if(taxi > 0.5, 3.2, 0)", set: {taxi: taxi - 1}}
event:
  target: approach + runway + taxi >= capacity - 0.5
  kill: approach + runway + taxi <= 0.5
