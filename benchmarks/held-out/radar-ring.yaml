# Fourteen radars ring an airspace and share one repair crew. Storms and failed neighbours raise the failure rate,
# and storms halt repairs. Five adjacent radars are down at once. Times are in hours.
parameters:
  radars: 14
  gap: 5
  failure: 2e-5
  strain: 2
  repair: 0.2
  storms: 2e-3
  clearing: 0.25
  storm_factor: 15
  season: 2000
modes:
  calm:
    probability: 1
    parameters: {weather: 1, crew: repair}
    rates: {storm: storms}
  storm:
    parameters: {weather: storm_factor, crew: 0}
    rates: {calm: clearing}
components:
  radar:
    count: radars
    define:
      neighbours: count(radar[mod(i, radars) + 1].down, radar[mod(i - 2, radars) + 1].down)
    modes:
      up:
        probability: 1
        rates:
          down: failure * (1 + i / radars) * weather * (1 + strain * neighbours)
      down:
        rates:
          up: crew / max(1, outages)
define:
  outages: count(radar[k].down for k in 1..radars)
event:
  target: any(all(radar[mod(k + j, radars) + 1].down for j in 1..gap) for k in 1..radars)
  horizon: season
