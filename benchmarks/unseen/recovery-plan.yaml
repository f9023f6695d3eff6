# An insurer with three accounts loses its licence within ten years. Low capital starts a recovery plan with
# less risk and a capital injection. The licence goes if the plan lasts too long, or capital hits the minimum.
parameters:
  goal: 210
  trigger: 110
  release: 125
  minimum: 90
  grace: 2
  payout: 0.5
  injection: 24
  hedged: 0.7
  motorVol: 8
  propertyVol: 11
  marketVol: 5
  years: 10
initial: {motor: goal / 3, property: goal / 3, investments: goal / 3}
define:
  capital: motor + property + investments
  dividend: payout * (capital - goal)
  weather: dWweather
modes:
  trading:
    probability: 1
    parameters: {risk: 1, plan: 0, closed: 0}
    guards: {recovering: capital <= trigger}
  recovering:
    parameters: {risk: hedged, plan: 1, closed: 0}
    guards: {trading: capital >= release}
    after: {withdrawn: grace}
  withdrawn:
    parameters: {risk: 0, plan: 0, closed: 1}
equations:
  dmotor: 3 * dt + risk * motorVol * (0.6 * weather + 0.8 * dWmotor)
  dproperty: -3 * dt + risk * propertyVol * weather
  dinvestments: (plan * injection - (1 - plan) * dividend) * dt + risk * marketVol * dWmarket
event:
  target: closed == 1 or capital <= minimum
  horizon: years
