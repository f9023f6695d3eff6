# Twelve teams leave an offshore platform by two corridors that merge, and some are still aboard when the
# refuge fails (minutes). Every bottleneck slows down as it gets crowded.
parameters:
  endurance: 60
  teams: 6
  crowding: 0.04
  speed: [0.7, 0.8, 1.3, 1.2, 1.5, 1.25, 1.4]
initial: {quarters: teams, process: teams, stairs: 0, muster: 0, gangway: 0, lockers: 0, boats: 0}
jumps:
  leaveQuarters:
    rate: (quarters > 0) * speed[1] / (1 + crowding * quarters)
    set: {quarters: quarters - 1, stairs: stairs + 1}
  leaveProcess:
    rate: (process > 0) * speed[2] / (1 + crowding * process)
    set: {process: process - 1, stairs: stairs + 1}
  descend:
    rate: (stairs > 0) * speed[3] / (1 + crowding * stairs)
    set: {stairs: stairs - 1, muster: muster + 1}
  report:
    rate: (muster > 0) * speed[4] / (1 + crowding * muster)
    set: {muster: muster - 1, gangway: gangway + 1}
  cross:
    rate: (gangway > 0) * speed[5] / (1 + crowding * gangway)
    set: {gangway: gangway - 1, lockers: lockers + 1}
  dress:
    rate: (lockers > 0) * speed[6] / (1 + crowding * lockers)
    set: {lockers: lockers - 1, boats: boats + 1}
  board:
    rate: (boats > 0) * speed[7] / (1 + crowding * boats)
    set: {boats: boats - 1}
event:
  target: t >= endurance
  kill: quarters + process + stairs + muster + gangway + lockers + boats == 0
