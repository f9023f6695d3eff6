package io.tailsplit.internal.kernel;

import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.random.RandomStream;
import java.util.List;

/**
 * Times each lane's next switch or jump, and keeps the weight that builds up until then. As a rule every step subtracts its hazard from an exponential variate, and the transition comes when none is left. With constant rates the time is scheduled in advance instead: it becomes the lane's stop, and the weight follows from the time spent, so steps need to compute neither.
 */
final class Clock {
  private final Kernel kernel;
  private final Lanes lanes;
  private final double[][] columns;
  private final Columns at;
  private final RandomStream random;
  private final boolean appoints;
  private final double meanWait;
  private final double steadyGain;
  private final Evaluator weightGrowth;

  /** The lanes' spans lie end to end on one Poisson process. This is the time to its next point. */
  private double wait = Double.NaN;

  Clock(Kernel kernel, Lanes lanes, Intensities intensities) {
    this.kernel = kernel;
    this.lanes = lanes;
    random = kernel.random();
    columns = lanes.columns;
    at = lanes.at;
    appoints = intensities.areAppointed() && !intensities.ceilings().isEmpty();
    meanWait = appoints ? 1 / intensities.total().value() : Double.NaN;
    steadyGain = appoints ? intensities.weightGrowth().value() : 0;
    weightGrowth = new Evaluator(List.of(intensities.weightGrowth()));
  }

  /** Begins a replica. */
  void reset() {
    wait = Double.NaN;
  }

  /** The time that a lane must not pass: the kernel's next stop, or a scheduled transition before it. */
  double until(double time) {
    double stop = kernel.nextStop(time);
    if (!appoints) {
      return stop;
    }
    if (wait >= stop - time) {
      wait -= stop - time;
      return stop;
    }
    return appoint(time, stop);
  }

  private double appoint(double time, double stop) {
    double ring = time + wait;
    wait = random.exponential() * meanWait;
    // Not at the stop, which would hide it, nor now, which would be a step of no length.
    return Double.isNaN(ring)
        ? until(time)
        : Math.max(Math.nextUp(time), Math.min(ring, Math.nextDown(stop)));
  }

  /** Starts a running clock afresh. */
  void wind(int lane) {
    if (lanes.clocked) {
      columns[at.clock][lane] = random.exponential();
    }
  }

  boolean rings(int lane, double time) {
    if (!appoints) {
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
