# A flight runs dry before it lands (minutes, kilograms). It holds before each approach, may miss the
# approach in fog, and diverts after the second miss.
parameters:
  loaded: 5600
  gauge: 100
  spread: 0.03
  typicalHold: 5
  holdSpread: 0.55
  holdBurn: 36
  finalTime: 6
  finalBurn: 45
  climbTime: 3
  climbBurn: 110
  legShape: 50
  legScale: 0.6
  legBurn: 42
  clear: 40
initial:
  fuel: normal(loaded, gauge)
  misses: 0
  missed: 0
inputs:
  thirst: lognormal(0, spread)
  fog: beta(1, clear)
modes:
  holding:
    probability: 1
    parameters: {burn: holdBurn, down: 0}
    after:
      final: lognormal(log(typicalHold), holdSpread)
  final:
    parameters: {burn: finalBurn, down: 0}
  deciding:
    parameters: {burn: finalBurn, down: 0}
    guards: {landed: missed == 0, climbing: missed == 1}
  climbing:
    parameters: {burn: climbBurn, down: 0}
  climbed:
    parameters: {burn: climbBurn, down: 0}
    guards: {holding: misses < 2, diverting: misses >= 2}
  diverting:
    parameters: {burn: legBurn, down: 0}
    after:
      landed: gamma(legShape, legScale)
  landed:
    parameters: {burn: 0, down: 1}
jumps:
  minima:
    from: final
    to: deciding
    after: finalTime
    set:
      missed: bernoulli(fog)
  level:
    from: climbing
    to: climbed
    after: climbTime
    set: {misses: misses + 1}
equations:
  dfuel: -thirst * burn * dt
event:
  target: fuel <= 0
  kill: down == 1
