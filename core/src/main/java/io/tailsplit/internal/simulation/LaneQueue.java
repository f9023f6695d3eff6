package io.tailsplit.internal.simulation;

/**
 * Which of a mode's particles wait and which are in lanes, and their way in and out. A particle may
 * take only a few steps at a level, so these moves weigh as much as the steps do, and they are done
 * in batches.
 */
final class LaneQueue {
  private static final int NOBODY = -1;

  final Waiting waiting = new Waiting();

  private final Kernel kernel;
  private final Lanes lanes;
  private final double[][] columns;
  private final LaneLayout at;
  private final JumpClock clock;
  private final int[] owners = new int[GuideEvaluator.LANES];
  private final int[] gaps = new int[GuideEvaluator.LANES];

  LaneQueue(Kernel kernel, Lanes lanes, JumpClock clock) {
    this.kernel = kernel;
    this.lanes = lanes;
    this.clock = clock;
    columns = lanes.columns;
    at = lanes.at;
  }

  /** Begins a replica, forgetting what a cancelled or failed one left behind. */
  void reset() {
    waiting.clear();
    lanes.count = 0;
    clock.reset();
  }

  /** The particle in a lane. */
  int owner(int lane) {
    return owners[lane];
  }

  /** Notes that a lane's particle has been stored. */
  void vacate(int lane) {
    owners[lane] = NOBODY;
  }

  /** Fills the lanes, which are all free, from the queue. */
  void fill(Population particles) {
    lanes.count = Math.min(waiting.size(), GuideEvaluator.LANES);
    lanes.forgetShortSteps();
    for (int lane = 0; lane < lanes.count; lane++) {
      gaps[lane] = lane;
    }
    load(particles, lanes.count);
  }

  /**
   * Lets go the alert lanes that have simply passed their level or reached their stop.
   *
   * @param eventful receives the lanes to which more may have happened
   * @return how many those are
   */
  int releasePlain(Population particles, int[] alerts, int count, int[] eventful) {
    double[] scores = columns[at.score];
    double[] times = columns[at.time];
    double[] untils = columns[at.until];
    double level = kernel.level();
    double plainStop = kernel.plainStop();
    Fate whenDue = kernel.fateWhenDue();
    int events = 0;
    for (int a = 0; a < count; a++) {
      int lane = alerts[a];
      double time = times[lane];
      if (lanes.isEventful(lane)
          || (untils[lane] != plainStop && kernel.hasCome(untils[lane], time))) {
        eventful[events++] = lane;
        continue;
      }
      // A branch here would be mispredicted half of the time.
      int below = signBit(scores[lane] - level);
      if ((below & signBit(kernel.overdue(time))) != 0) {
        lanes.noteIfShort(lane);
        continue;
      }
      int particle = owners[lane];
      store(particles, lane);
      particles.setScore(particle, scores[lane]);
      particles.setFate(particle, below, whenDue);
      vacate(lane);
    }
    return events;
  }

  /** Stores every lane's particle where it is, still alive, and frees the lanes. */
  void releaseAll(Population particles) {
    for (int lane = 0; lane < lanes.count; lane++) {
      store(particles, lane);
    }
    lanes.count = 0;
  }

  private void store(Population particles, int lane) {
    int particle = owners[lane];
    if (clock.weighs()) {
      double gain = clock.gain(lane, columns[at.time][lane] - particles.time(particle));
      particles.setWeight(particle, particles.weight(particle) * gain);
    }
    particles.readLane(particle, columns, lane);
  }

  /** Gives the vacant ones among these lanes to the queue, and closes the gaps that remain. */
  void refill(Population particles, int[] alerts, int count) {
    int vacant = 0;
    for (int a = 0; a < count; a++) {
      gaps[vacant] = alerts[a];
      vacant += owners[alerts[a]] >>> (Integer.SIZE - 1);
    }
    int loaded = Math.min(vacant, waiting.size());
    if (loaded > 0) {
      load(particles, loaded);
    }
    if (loaded < vacant) {
      lanes.close(gaps, loaded, vacant, owners);
    }
  }

  /** Moves particles from the queue into the first of the gaps. */
  private void load(Population particles, int count) {
    int first = waiting.take(count);
    for (int k = 0; k < count; k++) {
      int lane = gaps[k];
      int particle = waiting.taken(first + k);
      owners[lane] = particle;
      particles.writeLane(particle, columns, lane);
      columns[at.until][lane] = clock.until(lane, particles.time(particle));
      columns[at.level][lane] = kernel.level(particle);
      if (lanes.weighted) {
        columns[at.logWeight][lane] = 0;
      }
      lanes.startAfresh(lane);
      clock.restart(lane);
      lanes.noteIfShort(lane);
    }
  }

  private static int signBit(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> (Long.SIZE - 1));
  }
}
