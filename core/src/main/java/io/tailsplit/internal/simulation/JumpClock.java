package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.random.RandomStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times each lane's next switch or jump, and keeps the weight that builds up until then. As a rule
 * every step subtracts its hazard from an exponential variate, and the transition comes when none
 * is left. With constant rates the time is scheduled in advance instead: it becomes the lane's
 * stop, and the weight follows from the time spent, so steps need to compute neither.
 */
final class JumpClock {
  private final Kernel kernel;
  private final Lanes lanes;
  private final double[][] columns;
  private final LaneLayout at;
  private final RandomStream random;
  private final @Nullable DelayClock delays;
  private final double[] state;
  private final boolean isScheduled;
  private final double meanWait;
  private final double steadyGain;
  private final Evaluator weightGrowth;

  /** The lanes' spans lie end to end on one Poisson process. This is the time to its next point. */
  private double wait = Double.NaN;

  JumpClock(Kernel kernel, Lanes lanes, Intensities intensities, @Nullable DelayClock delays) {
    this.delays = delays;
    state = new double[delays == null ? 0 : lanes.at.time];
    this.kernel = kernel;
    this.lanes = lanes;
    random = kernel.random();
    columns = lanes.columns;
    at = lanes.at;
    isScheduled = intensities.areScheduled() && !intensities.ceilings().isEmpty();
    meanWait = isScheduled ? 1 / intensities.total().value() : Double.NaN;
    steadyGain = isScheduled ? intensities.weightGrowth().value() : 0;
    weightGrowth = new Evaluator(List.of(intensities.weightGrowth()));
  }

  /** Begins a replica. */
  void reset() {
    wait = Double.NaN;
  }

  /**
   * The time that a lane must not pass: the kernel's next stop, or a transition that is due before
   * it.
   */
  double until(int lane, double time) {
    if (delays == null) {
      return until(time);
    }
    double end = delays.next(time, kernel.nextStop(time), lanes.state(lane, state));
    columns[at.ending][lane] = delays.ending();
    return end;
  }

  /** Whether the time that a lane must not pass depends on its state. */
  boolean hasDelays() {
    return delays != null;
  }

  /** The transition whose delay has ended in a lane by this time, or {@link DelayClock#NONE}. */
  int ended(int lane, double time) {
    return delays != null && kernel.hasCome(columns[at.until][lane], time)
        ? (int) columns[at.ending][lane]
        : DelayClock.NONE;
  }

  private double until(double time) {
    double stop = kernel.nextStop(time);
    if (!isScheduled) {
      return stop;
    }
    if (wait >= stop - time) {
      wait -= stop - time;
      return stop;
    }
    return scheduleNext(time, stop);
  }

  private double scheduleNext(double time, double stop) {
    double proposeTransition = time + wait;
    wait = random.exponential() * meanWait;
    // Not at the stop, which would hide it, nor now, which would be a step of no length.
    return Double.isNaN(proposeTransition)
        ? until(time)
        : Math.max(Math.nextUp(time), Math.min(proposeTransition, Math.nextDown(stop)));
  }

  /** Starts a running clock afresh. */
  void restart(int lane) {
    if (lanes.clocked) {
      columns[at.clock][lane] = random.exponential();
    }
  }

  boolean expires(int lane, double time) {
    if (!isScheduled) {
      return lanes.clocked && columns[at.clock][lane] <= 0;
    }
    double until = columns[at.until][lane];
    return kernel.hasCome(until, time) && !kernel.isStop(until);
  }

  /** Takes back the weight gained over the unused end of the step that had this start. */
  void takeBack(int lane, double[] start, double unused) {
    if (lanes.clocked && lanes.weighted) {
      columns[at.logWeight][lane] -= weightGrowth.at(start[at.time], start)[0] * unused;
    }
  }

  boolean weighs() {
    return lanes.weighted || steadyGain != 0;
  }

  /** The factor on the weight of a lane's particle, which was last stored this long ago. */
  double gain(int lane, double elapsed) {
    return Functions.expNearZero(
        lanes.weighted ? columns[at.logWeight][lane] : steadyGain * elapsed);
  }
}
