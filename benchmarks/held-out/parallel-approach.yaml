# One aircraft overtakes another on a parallel approach, and both stray in three axes. A radar scan shows one inside
# a small box around the other. Units are metres and seconds, and the axes are along, across and up.
parameters:
  error: [200, 55, 12]
  memory: [100, 30, 20]
  box: [150, 150, 30]
  stagger: 2400
  closing: 20
  spacing: 700
  step_up: 25
  scan: 5
  approach: 240
components:
  aircraft:
    count: 2
    initial:
      along: normal(0, error[1])
      across: normal(0, error[2])
      up: normal(0, error[3])
    equations:
      dalong: -along / memory[1] * dt + error[1] * sqrt(2 / memory[1]) * dW1
      dacross: -across / memory[2] * dt + error[2] * sqrt(2 / memory[2]) * dW2
      dup: -up / memory[3] * dt + error[3] * sqrt(2 / memory[3]) * dW3
define:
  ahead: stagger - closing * t + aircraft[1].along - aircraft[2].along
  beside: spacing + aircraft[1].across - aircraft[2].across
  above: step_up + aircraft[1].up - aircraft[2].up
event:
  target: abs(ahead) <= box[1] and abs(beside) <= box[2] and abs(above) <= box[3]
  horizon: approach
  monitoring: grid
method: {step: scan}
