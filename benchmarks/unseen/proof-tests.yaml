# A pressure surge finds a trip system dead within six years. It needs two of three sensors and one of two
# valves. Failures stay hidden until staggered proof tests, valves age, and dirty service speeds up both.
parameters:
  sensorFailure: 1e-4
  valveFailure: 1e-4
  ageing: 4
  fouling: 2e-3
  cleaning: 2
  harsh: 40
  surges: 0.05
initial: {ruptured: 0}
modes:
  clean:
    probability: 1
    parameters: {severity: 1}
    rates: {dirty: fouling}
  dirty:
    parameters: {severity: harsh}
    rates: {clean: cleaning}
components:
  sensor:
    count: 3
    initial: {due: i / 4}
    modes:
      good: {probability: 1, rates: {blind: severity * sensorFailure}}
      blind: {}
    jumps:
      test: {when: t >= due, to: good, set: {due: due + 0.75}}
  valve:
    count: 2
    initial: {due: i / 2}
    modes:
      free:
        probability: 1
        rates:
          stuck: severity * valveFailure * (1 + (t / ageing)^2)
      stuck: {}
    jumps:
      test: {when: t >= due, to: free, set: {due: due + 1}}
define:
  dead: count(sensor[k].blind for k in 1..3) >= 2 or all(valve[k].stuck for k in 1..2)
jumps:
  surge:
    rate: surges
    set:
      ruptured: if(dead, 1, 0)
event:
  target: ruptured == 1
  horizon: 6
