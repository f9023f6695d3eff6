package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.compiler.Tiered;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.scheme.LinearTransition;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The moving particles of one mode, in columns, and the compiled step that moves them all. */
final class Lanes {

  final LaneLayout at;
  final double[][] columns;

  final boolean weighted;
  final boolean clocked;
  final boolean controlled;
  int count;

  private final int mode;
  private final double fullStep;
  private final Program anySteps;

  /** Where most steps have the full length, that is a constant and much of a step folds away. */
  private final @Nullable Program fullSteps;

  /** The checks, where a linear transition has to come between them and the move. */
  private final @Nullable Program lateChecks;

  private final double shortestFullStep;
  private final @Nullable LinearTransition linear;
  private final int[] changing;
  private final int[] previous;
  private final int[] recalled;
  private final int[] furtherKept;
  private final double[][] tilts;
  private final double[][] boosts;
  private final double[] state;
  private final double[] increments;
  private final int stepsPerEvaluation;
  private int stepsToEvaluation;
  private boolean shortStepAhead;
  private final Tiered.User<AlertScan> scan = AlertScan.QUICKEST.user();

  Lanes(
      ProposalProcess proposal,
      int mode,
      LaneLayout at,
      StepFormulas formulas,
      IntFunction<double[][]> storage) {
    this.at = at;
    this.mode = mode;
    fullStep = proposal.stepping().step();
    linear = formulas.linear;
    columns = storage.apply(at.firstNormal + formulas.normals());
    anySteps = compile(linear == null ? formulas.fused() : formulas.move);
    lateChecks = linear == null ? null : compile(formulas.checks);
    StepFormulas whenFull = formulas.whenFull;
    fullSteps = whenFull == null ? null : compile(whenFull.fused());
    shortestFullStep = fullStep - proposal.stepping().tolerance();
    changing =
        IntStream.range(0, at.carried).filter(c -> formulas.move.containsKey(at.twin(c))).toArray();
    previous = IntStream.range(0, at.firstIncrement).toArray();
    for (int column : changing) {
      previous[column] = at.twin(column);
    }
    recalled =
        Stream.of(
                IntStream.range(0, at.carried),
                formulas.varyingRates().stream().mapToInt(k -> at.firstCeiling + k),
                IntStream.range(at.firstBoost, proposal.boosted() ? at.firstIncrement : 0))
            .flatMapToInt(some -> some)
            .toArray();
    weighted = previous[at.logWeight] != at.logWeight;
    clocked = previous[at.clock] != at.clock;
    controlled = previous[at.trial] != at.trial;
    stepsPerEvaluation = proposal.stepsPerEvaluation();
    furtherKept =
        IntStream.concat(
                IntStream.range(1, at.carried)
                    .filter(c -> c < at.time || (c > at.time && previous[c] != c)),
                IntStream.concat(
                    formulas.hasDelays() ? IntStream.of(at.ending) : IntStream.empty(),
                    IntStream.range(at.firstTilt, stepsPerEvaluation > 1 ? at.firstIncrement : 0)))
            .toArray();
    tilts = Arrays.copyOfRange(columns, at.firstTilt, at.firstBoost);
    boosts = Arrays.copyOfRange(columns, at.firstBoost, at.firstIncrement);
    state = new double[at.time];
    increments = new double[tilts.length];
  }

  /** Moves every lane one step. */
  void step(RandomStream random, @Nullable GuideEvaluator evaluator) {
    if (evaluator != null && --stepsToEvaluation <= 0) {
      stepsToEvaluation = stepsPerEvaluation;
      evaluator.propose(mode, columns, count, tilts, boosts);
    }
    for (int c = at.firstNormal; c < columns.length; c++) {
      random.column(columns[c], count);
    }
    (fullSteps == null || shortStepAhead ? anySteps : fullSteps).run(columns, count);
    shortStepAhead = false;
    if (linear != null && lateChecks != null) {
      redoShortSteps(linear, random);
      lateChecks.run(columns, count);
    }
    for (int column : changing) {
      double[] written = columns[at.twin(column)];
      columns[at.twin(column)] = columns[column];
      columns[column] = written;
    }
  }

  /** Lists the lanes that are not calm, in order, and returns how many they are. */
  int alerts(int[] into) {
    return scan.forLanes(count).find(columns[at.calm], count, into);
  }

  /** The length of the lane's last step, which may be too short to show in the time. */
  double lastStep(int lane) {
    return controlled
        ? columns[at.step][lane]
        : columns[at.time][lane] - columns[previous[at.time]][lane];
  }

  /** Whether the lane's last step may have met a condition or a fault. */
  boolean isUnclear(int lane) {
    return Double.isNaN(columns[at.calm][lane]);
  }

  /** Whether the lane is unclear, or its clock has run down. */
  boolean isEventful(int lane) {
    return isUnclear(lane) || (clocked && columns[at.clock][lane] <= 0);
  }

  /** Whether the lane's next step may be shorter than a full one. */
  boolean isShort(int lane) {
    return !(columns[at.until][lane] - columns[at.time][lane] > shortestFullStep);
  }

  /** To be called for every lane that was changed or was alert, before the next step. */
  void noteIfShort(int lane) {
    if (!shortStepAhead && fullSteps != null) {
      shortStepAhead = isShort(lane);
    }
  }

  /** To be called when a lane has a new particle, or its particle has jumped. */
  void startAfresh(int lane) {
    stepsToEvaluation = 0;
    if (controlled) {
      columns[at.trial][lane] = fullStep;
    }
  }

  /** The shortest length that any lane is about to try, as a part of the full step. */
  double shortestTrial() {
    double shortest = fullStep;
    for (int lane = 0; lane < count; lane++) {
      shortest = columns[at.trial][lane] < shortest ? columns[at.trial][lane] : shortest;
    }
    return shortest / fullStep;
  }

  void forgetShortSteps() {
    shortStepAhead = false;
  }

  /** Copies a lane's state, its rates' ceilings and their factors, as the last step began. */
  double[] before(int lane, double[] into) {
    for (int c : recalled) {
      into[c] = columns[previous[c]][lane];
    }
    return into;
  }

  /** Copies a lane's state. */
  double[] state(int lane, double[] into) {
    for (int i = 0; i < at.time; i++) {
      into[i] = columns[i][lane];
    }
    return into;
  }

  /**
   * Closes gaps, from the last down, so that the lane that moves into one is never a gap itself.
   *
   * @param gaps lanes in rising order, of which those from {@code from} up to {@code to} count
   * @param owners moves along with the columns
   */
  void close(int[] gaps, int from, int to, int[] owners) {
    if (to - from == count) {
      count = 0;
      return;
    }
    double[] firsts = columns[0];
    double[] times = columns[at.time];
    double[] untils = columns[at.until];
    double[] levels = columns[at.level];
    for (int k = to - 1, last = count - 1; k >= from; k--, last--) {
      int gap = gaps[k];
      owners[gap] = owners[last];
      firsts[gap] = firsts[last];
      times[gap] = times[last];
      untils[gap] = untils[last];
      levels[gap] = levels[last];
    }
    for (int column : furtherKept) {
      double[] values = columns[column];
      for (int k = to - 1, last = count - 1; k >= from; k--, last--) {
        values[gaps[k]] = values[last];
      }
    }
    count -= to - from;
  }

  private Program compile(Map<Integer, Expr> outputs) {
    return new Program(outputs, at.time, columns.length, GuideEvaluator.LANES);
  }

  private void redoShortSteps(LinearTransition transition, RandomStream random) {
    double[] steps = columns[at.step];
    for (int lane = 0; lane < count; lane++) {
      if (steps[lane] < fullStep * (1 - Stepping.SAME_TIME)) {
        for (int j = 0; j < increments.length; j++) {
          increments[j] = columns[at.firstIncrement + j][lane];
        }
        transition.partialStep(state(lane, state), steps[lane], increments, random);
        for (int i = 0; i < state.length; i++) {
          columns[at.twin(i)][lane] = state[i];
        }
      }
    }
  }
}
