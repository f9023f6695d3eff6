name: spare-pool
description: Four kinds of unit share one repair crew, with common-cause faults, until a kind runs out or too many are down.
parameters: {fault: 2e-4}
initial: {a: 0, b: 0, c: 0, d: 0}
define:
  down: a + b + c + d
equations: {da: 0 * dt, db: 0 * dt, dc: 0 * dt, dd: 0 * dt}
jumps:
  failA: {rate: fault * (4 - a), set: {a: a + 1}}
  failB: {rate: 3 * fault * (5 - b) * (1 + a), set: {b: b + 1}}
  failC: {rate: 0.5 * fault * (4 - c), set: {c: c + 1}}
  failD: {rate: 5 * fault * (6 - d), set: {d: d + 1}}
  common: {rate: 0.02 * fault, set: {a: a + 1, c: c + 1}}
  mendA: {rate: "a / max(down, 1)", set: {a: a - 1}}
  mendB: {rate: "2 * b / max(down, 1)", set: {b: b - 1}}
  mendC: {rate: "0.5 * c / max(down, 1)", set: {c: c - 1}}
  mendD: {rate: "2 * d / max(down, 1)", set: {d: d - 1}}
event:
  target: a >= 4 or b >= 5 or c >= 4 or down >= 6
  horizon: 100
