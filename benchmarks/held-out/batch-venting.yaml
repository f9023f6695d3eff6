# Each of 28 batch vessels vents once in a shift, at a uniform time and for a fixed while.
# So many vent at once that the scrubber is overwhelmed. Times are in minutes.
parameters:
  vessels: 28
  duration: 30
  overwhelmed: 16
  shift: 480
components:
  vessel:
    count: vessels
    modes:
      reacting:
        probability: 1
        after:
          venting: uniform(0, shift)
      venting:
        after: {finished: duration}
      finished: {}
event:
  target: count(vessel[k].venting for k in 1..vessels) >= overwhelmed
  horizon: shift
