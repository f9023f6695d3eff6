name: tailings-dam
description: Storms overtop a pond that drains in proportion to its content, with no other noise, over a hundred draining times.
parameters: {crest: 40}
initial: {pond: 3}
equations:
  dpond: -pond * dt
jumps:
  storm: {rate: 3, set: {pond: pond + exponential(1)}}
event:
  target: pond >= crest
  horizon: 100
