# A tubular reactor of 197 cells amplifies swings in its feed and coolant temperatures as they travel down it.
# The outlet overheats. Temperatures are in kelvin above the steady state, and times in minutes.
parameters:
  cells: 197
  residence: 10
  release: 0.45
  cooling: 0.3
  feed_size: 1
  feed_time: 2
  coolant_size: 0.8
  coolant_time: 5
  jacket_lag: 1.5
  limit: 40
  run_time: 60
initial: {feed: 0, coolant: 0, jacket: 0}
components:
  cell:
    count: cells
    define:
      upstream: if(i > 1, cell[i - 1].heat, feed)
    initial: {heat: 0}
    equations:
      dheat: (cells / residence * (upstream - heat) + release * heat - cooling * (heat - jacket)) * dt
equations:
  dfeed: -feed / feed_time * dt + feed_size * sqrt(2 / feed_time) * dW1
  dcoolant: -coolant / coolant_time * dt + coolant_size * sqrt(2 / coolant_time) * dW2
  djacket: (coolant - jacket) / jacket_lag * dt
event:
  target: cell[cells].heat >= limit
  horizon: run_time
