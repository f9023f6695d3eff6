# Twelve arrivals each keep station on the one ahead, and a pair loses wake separation (nautical miles,
# minutes). Speed errors grow down the stream, and the minima differ by pair.
parameters:
  n: 12
  spacing: 6
  minima: [3, 3, 4, 3, 3, 3.5, 3, 3, 3, 2.5, 2.5]
  gain: 0.5
  matching: 0.8
  damping: 0.25
  own: 0.23
  shared: 0.06
  duration: 30
define:
  gust: shared * dWwind
components:
  plane:
    count: n
    initial: {x: 0, v: 0}
    define:
      lead: if(i > 1, plane[i - 1].x, 0)
      pace: if(i > 1, plane[i - 1].v, 0)
    equations:
      dx: v * dt
      dv: (gain * (lead - x) + matching * (pace - v) - damping * v) * dt + own * dW + gust
event:
  target: any(spacing + plane[k].x - plane[k + 1].x <= minima[k] for k in 1..n - 1)
  horizon: duration
