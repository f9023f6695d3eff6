# A year's earthquake losses exhaust a catastrophe fund. Each quake raises the rates of further quakes and
# of fires in proportion to its size, and fires spread.
parameters:
  fund: 120
  background: 1.5
  quakeFade: 12
  fireFade: 25
  aftershocks: 4
  kindling: 15
  spreading: 8
  quakeScale: 0.5
  fireScale: 0.2
initial:
  stress: 0
  embers: 0
  loss: 0
  size: gamma(2, quakeScale)
equations:
  dstress: -quakeFade * stress * dt
  dembers: -fireFade * embers * dt
jumps:
  quake:
    rate: background + stress
    set:
      loss: loss + size
      stress: stress + aftershocks * size
      embers: embers + kindling * size
      size: gamma(2, quakeScale)
  fire:
    rate: embers
    set:
      loss: loss + gamma(3, fireScale)
      embers: embers + spreading
event:
  target: loss >= fund
  horizon: 1
