name: cold-store
description: A thermostat with a dead band, often tripped by door openings, lets a store either freeze or spoil.
parameters: {freeze: -2, spoil: 18}
initial: {temp: 3}
modes:
  idle:
    probability: 1
    parameters: {pull: 0.2, rest: 12}
    guards: {cooling: temp >= 5}
  cooling:
    parameters: {pull: 0.5, rest: -6}
    guards: {idle: temp <= 2}
equations:
  dtemp: pull * (rest - temp) * dt + 0.9 * dW
jumps:
  door: {rate: 1, set: {temp: temp + exponential(0.5)}}
event:
  target: temp <= freeze or temp >= spoil
  horizon: 24
