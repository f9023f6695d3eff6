# Ninety-six heat exchanger tubes whirl, and their r.m.s. amplitude passes a limit (scaled units). The flow
# passes motion between neighbours, and damping falls with the bundle's energy and during a flow surge.
parameters:
  n: 96
  limit: 1.22
  damping: 1
  feedback: 0.3
  surge: 0.3
  surgeTime: 6
  surgeWidth: 1
  whirl: 1
  coupling: 0.4
  sigma: 1
  scatter: 0.8
  duration: 10
define:
  energy: sum(tube[k].x^2 + tube[k].y^2 for k in 1..n) / (2 * n)
  net: damping - feedback * energy / (1 + energy) - surge * exp(-((t - surgeTime) / surgeWidth)^2)
components:
  tube:
    count: n
    initial:
      x: normal(0, scatter)
      y: normal(0, scatter)
    define:
      pushX: tube[mod(i, n) + 1].x - tube[mod(i + n - 2, n) + 1].x
      pushY: tube[mod(i, n) + 1].y - tube[mod(i + n - 2, n) + 1].y
    equations:
      dx: (coupling * pushX - whirl * y - net * x) * dt + sigma * dWx
      dy: (coupling * pushY + whirl * x - net * y) * dt + sigma * dWy
event:
  target: sqrt(energy) >= limit
  horizon: duration
