# Cracks grow ever faster in 25 welds of five stress classes. Each inspection may find a crack, more likely a deep one,
# and have it repaired. A crack goes through the wall. Units are millimetres and years.
parameters:
  welds: 25
  growth: [0.012, 0.016, 0.02, 0.024, 0.028]
  scatter: 0.12
  flaw: 1
  interval: 3
  best_detection: 0.95
  visible: 3
  wall: 20
  life: 20
components:
  weld:
    count: welds
    define:
      detection: best_detection * (1 - exp(-(depth / visible)^2))
    initial: {depth: flaw}
    equations:
      ddepth: growth[mod(i - 1, 5) + 1] * depth^1.5 * dt + scatter * depth * dW
    jumps:
      inspection:
        after: interval
        set:
          depth: depth + bernoulli(detection) * (flaw - depth)
event:
  target: any(weld[k].depth >= wall for k in 1..welds)
  horizon: life
