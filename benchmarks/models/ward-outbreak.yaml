name: ward-outbreak
description: A subcritical SEIR outbreak among 150 people fills the isolation beds before it dies out.
parameters: {contact: 0.5}
initial: {s: 148, e: 1, i: 1}
equations: {ds: 0 * dt, de: 0 * dt, di: 0 * dt}
jumps:
  infection: {rate: contact * s * i / 150, set: {s: s - 1, e: e + 1}}
  onset: {rate: 2 * e, set: {e: e - 1, i: i + 1}}
  recovery: {rate: i, set: {i: i - 1}}
event:
  target: i >= 18
  kill: e + i <= 0
