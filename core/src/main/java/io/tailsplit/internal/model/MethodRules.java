package io.tailsplit.internal.model;

import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.Method.Allocation;
import io.tailsplit.internal.model.Method.Modes;
import io.tailsplit.internal.model.Method.Scheme;
import io.tailsplit.internal.model.Method.Switching;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Which algorithms obey which keys of {@code method}, so that no key is silently ignored. */
public final class MethodRules {
  private static final String OWN_PARENTS = " picks its parents its own way";

  private final Method method;
  private final List<Objection> objections = new ArrayList<>();

  private MethodRules(Method method) {
    this.method = method;
  }

  /** The algorithms, never {@code AUTO}, that would obey every key given, {@code algorithm} too. */
  public static Set<Algorithm> accepting(Method method, boolean expectation) {
    Set<Algorithm> accepting = algorithms(expectation);
    accepting.removeIf(
        algorithm ->
            (method.algorithm() != Algorithm.AUTO && method.algorithm() != algorithm)
                || objection(method, algorithm, expectation).isPresent());
    return accepting;
  }

  /** The algorithms that answer this kind of question. */
  public static Set<Algorithm> algorithms(boolean expectation) {
    return expectation
        ? EnumSet.of(
            Algorithm.MONTE_CARLO,
            Algorithm.EXPLORE,
            Algorithm.RANDOM_MESH,
            Algorithm.RANDOM_MESH_RESAMPLED)
        : EnumSet.of(
            Algorithm.MONTE_CARLO,
            Algorithm.FIXED_EFFORT,
            Algorithm.FIXED_SUCCESSES,
            Algorithm.ADAPTIVE,
            Algorithm.GUIDED,
            Algorithm.EXPLORE);
  }

  /** The first key that this algorithm could not obey. */
  public static Optional<Objection> objection(
      Method method, Algorithm algorithm, boolean expectation) {
    MethodRules rules = new MethodRules(method);
    String name = Method.spelling(algorithm);
    rules.refuse(
        "algorithm",
        !algorithms(expectation).contains(algorithm),
        name
            + " is for "
            + (expectation ? "events, not expectations" : "expectations, not events"));
    if (expectation) {
      rules.checkExpectation(algorithm, name);
    } else {
      rules.checkModes();
      rules.checkEvent(algorithm, name);
    }
    return rules.objections.stream().findFirst();
  }

  private void checkExpectation(Algorithm algorithm, String name) {
    String forEvents = "this applies to events, not to an expectation";
    refuse("modes", method.modes() != null, forEvents);
    refuse("allocation", method.allocation() != null, forEvents);
    refuse("switching", method.switching() != null, forEvents);
    refuse("score", method.score() != null, forEvents);
    refuse("levels", hasLevels(), forEvents);
    refuse("particles", method.modeParticles() != null, "an expectation takes a single count");
    if (algorithm != Algorithm.RANDOM_MESH_RESAMPLED) {
      refuse(
          "resampling",
          method.resampling() != null,
          name + (algorithm == Algorithm.EXPLORE ? OWN_PARENTS : " does not resample"));
    }
    if (algorithm == Algorithm.MONTE_CARLO || algorithm == Algorithm.EXPLORE) {
      refuse("mesh", method.mesh() != null, name + " takes time steps, not a random mesh");
    } else {
      String ownSteps = name + " draws its own time steps";
      refuse("step", method.step() != null, ownSteps);
      refuse("scheme", method.scheme() != Scheme.AUTO, ownSteps);
    }
  }

  private void checkModes() {
    if (method.modes() != null && method.modes() != Modes.PER_MODE) {
      String conflict = " needs modes: per-mode, not " + Method.spelling(method.modes());
      refuse("allocation", method.allocation() != null, "sharing particles among modes" + conflict);
      refuse("particles", method.modeParticles() != null, "a count for each mode" + conflict);
    }
    refuse(
        "switching",
        method.modes() == Modes.MARGINAL
            && method.switching() != null
            && method.switching() != Switching.NATURAL,
        "modes: marginal samples no switches, so none can be forced");
  }

  private void checkEvent(Algorithm algorithm, String name) {
    refuse("mesh", method.mesh() != null, "a random mesh is for expectations, not events");
    switch (algorithm) {
      case MONTE_CARLO -> {
        String plain = name + " does not split paths";
        refuse("score", method.score() != null, plain + ", so it has no score");
        refuse("levels", hasLevels(), plain + ", so it has no levels");
        refuse("resampling", method.resampling() != null, name + " does not resample");
        refuse(
            "allocation",
            method.allocation() == Allocation.ADAPTIVE,
            plain + ", so it cannot move particles between modes");
      }
      case FIXED_SUCCESSES, ADAPTIVE -> {
        checkOnePopulation(name);
        refuse("resampling", method.resampling() != null, name + OWN_PARENTS);
        refuse(
            "particles",
            method.particles() != null && method.particles() < 2,
            name + " needs at least 2");
        refuse(
            "levels",
            algorithm == Algorithm.ADAPTIVE && hasLevels(),
            name + " places its levels as it runs");
      }
      case GUIDED -> {
        checkOnePopulation(name);
        refuse("modes", method.modes() == Modes.MARGINAL, name + " samples the mode");
        refuse("score", method.score() != null, name + " finds its own guide in place of a score");
        refuse("levels", hasLevels(), name + " resamples on its guide, not at levels");
      }
      case EXPLORE -> {
        checkOnePopulation(name);
        refuse("modes", method.modes() == Modes.MARGINAL, name + " samples the mode");
        refuse("score", method.score() != null, name + " looks in every direction, with no score");
        refuse("levels", hasLevels(), name + " splits paths in time, not at levels");
        refuse("resampling", method.resampling() != null, name + OWN_PARENTS);
        refuse(
            "switching",
            method.switching() != null && method.switching() != Switching.AUTO,
            name + " forces every rare switch at rates of its own");
      }
      default -> {}
    }
  }

  private void checkOnePopulation(String name) {
    String reason = name + " keeps one population for all modes";
    refuse("modes", method.modes() == Modes.PER_MODE, reason);
    refuse("allocation", method.allocation() != null, reason);
    refuse("particles", method.modeParticles() != null, reason);
  }

  private boolean hasLevels() {
    return method.levelCount() != null || method.levelValues() != null;
  }

  private void refuse(String key, boolean applies, String reason) {
    if (applies) {
      objections.add(new Objection(key, reason));
    }
  }

  /** A key under {@code method} that cannot be obeyed, and why. */
  public record Objection(String key, String reason) {}
}
