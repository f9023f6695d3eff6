package io.tailsplit.internal.kernel;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.dynamics.Score;
import org.jspecify.annotations.Nullable;

/**
 * The Markov chain that a kernel simulates: the model in time steps, with the changes of measure that importance sampling makes.
 *
 * @param forcedRate switches that are slower are sampled at this rate, or at least at it if
 *     boosted; 0 for none
 * @param levelled whether particles stop at levels of the score
 * @param tilted whether a guide shifts the noise
 * @param boosted whether a guide scales the rates
 * @param adviceSpan the time for which one evaluation of the guide may stay in force
 * @param widening null unless the chain is the explorer's
 */
public record Setup(
    Dynamics dynamics,
    Score score,
    Stepping stepping,
    double forcedRate,
    boolean levelled,
    boolean tilted,
    boolean boosted,
    double adviceSpan,
    @Nullable Widening widening) {
  private static final int MOST_STEPS_PER_ADVICE = 4;

  /** Keeps a whole number of steps from being rounded down. */
  private static final double ROUNDING = 1.001;


  /** A chain without a guide. */
  public Setup(
      Dynamics dynamics, Score score, Stepping stepping, double forcedRate, boolean levelled) {
    this(dynamics, score, stepping, forcedRate, levelled, false, false, 0, null);
  }

  /** The explorer's chain. */
  public Setup(Dynamics dynamics, Score score, Stepping stepping, Widening widening) {
    this(dynamics, score, stepping, 0, false, false, false, 0, widening);
  }

  /** The steps from one evaluation of the guide to the next. */
  public int stepsPerAdvice() {
    return (int) Math.max(1, Math.min(MOST_STEPS_PER_ADVICE, ROUNDING * adviceSpan / stepping.step()));
  }

  /** The same chain with other steps. */
  public Setup with(Stepping other) {
    return new Setup(
        dynamics, score, other, forcedRate, levelled, tilted, boosted, adviceSpan, widening);
  }

  /** Whether a path that leaves the model's domain is abandoned, and is no error. */
  boolean abandonsUndefined() {
    return widening != null;
  }

  /** The time at which every path has ended or is abandoned. */
  public double end() {
    return dynamics.hasHorizon() ? dynamics.horizon() : stepping.patience();
  }
}
