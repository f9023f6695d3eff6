name: storm-season
description: An insurer with seasonal claims and invested reserves is ruined within five years and before it reaches its sale price.
parameters: {capital: 36}
initial: {surplus: capital}
equations:
  dsurplus: (4 + 0.03 * surplus) * dt + 0.7 * dW1 + 0.04 * surplus * dW2
jumps:
  claim:
    rate: 3 * (1 + 0.8 * sin(2 * pi * t))
    set: {surplus: "surplus - gamma(2, 0.5)"}
event:
  target: surplus <= 0
  kill: surplus >= capital + 6
  horizon: 5
