package io.tailsplit.benchmarks.generated;

import static io.tailsplit.benchmarks.generated.Sketch.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a sketch as a scenario, in one of many ways that all have the same answer.
 *
 * @param timeUnit the scenario's time is T times this
 * @param clockSpeed that of a variable which stands in for the time; 0 for none
 * @param strict whether each comparison is strict where the sketch's is not, and the reverse
 * @param splitMode whether the first mode has a twin, with which it keeps changing places
 * @param idle whether there is a second variable, which the answer does not depend on
 */
record Disguise(
    Variable variable,
    double timeUnit,
    double clockSpeed,
    boolean strict,
    boolean splitMode,
    boolean idle) {
  static final Disguise NONE = new Disguise(Variable.SAME, 1, 0, false, false, false);

  /** Each way is taken for one scenario in so many. */
  private static final int ODDS = 4;

  private static final String IDLE_DRIFT = "-z";

  /**
   * The scenario's variable y as a function of X, which stands as @ in {@code forward}: once, since
   * each mention of a law would be a draw of its own.
   *
   * @param inverse X in terms of y
   * @param slope dy/dX
   * @param bend the second derivative
   * @param drift what y gains besides, for each unit of T
   * @param noise the noise that y has besides
   */
  record Variable(
      String name,
      String forward,
      String inverse,
      String slope,
      String bend,
      String drift,
      String noise) {
    static final Variable SAME = new Variable("", "@", "y", "1", "0", "0", "0");
    static final Variable EXPONENTIAL =
        new Variable("exponential", "exp(@ / 4)", "4 * log(y)", "y / 4", "y / 16", "0", "0");
    static final Variable FLATTENED =
        new Variable(
            "flattened", "log(@ + 100)", "exp(y) - 100", "exp(-y)", "-exp(-2 * y)", "0", "0");
    static final Variable MOVING =
        new Variable("moving frame", "@ + T / 2", "y - T / 2", "1", "0", "0.5", "0");
    static final Variable MIXED =
        new Variable("mixed", "@ + z / 2", "y - z / 2", "1", "0", IDLE_DRIFT + " / 2", "0.5");

    static Variable inUnits(double unit, double zero) {
      return new Variable(
          "units",
          text("# * (@ + #)", unit, zero),
          text("y / # - #", unit, zero),
          text("#", unit),
          "0",
          "0",
          "0");
    }
  }

  static Disguise draw(long seed) {
    Random random = new Random(seed);
    Variable units =
        Variable.inUnits(
            Math.pow(10, random.nextDouble(-6, 6)) * (random.nextBoolean() ? 1 : -1),
            random.nextBoolean() ? 0 : 273.15);
    List<Variable> changes =
        List.of(
            units,
            units,
            Variable.EXPONENTIAL,
            Variable.FLATTENED,
            Variable.MOVING,
            Variable.MIXED);
    Variable variable =
        random.nextBoolean() ? Variable.SAME : changes.get(random.nextInt(changes.size()));
    return new Disguise(
        variable,
        random.nextInt(ODDS) == 0 ? Math.pow(10, random.nextDouble(-4, 6)) : 1,
        random.nextInt(ODDS) == 0 ? random.nextDouble(0.1, 100) : 0,
        random.nextInt(ODDS) == 0,
        random.nextInt(ODDS) == 0,
        random.nextInt(ODDS) == 0 || variable.equals(Variable.MIXED));
  }

  List<String> kinds() {
    return Stream.of(
            variable.name,
            timeUnit == 1 ? "" : "time unit",
            clockSpeed == 0 ? "" : "clock",
            strict ? "strict" : "",
            splitMode ? "split mode" : "",
            idle ? "idle" : "")
        .filter(kind -> !kind.isEmpty())
        .toList();
  }

  /** The text of the scenario. */
  String write(Sketch sketch) {
    List<String> lines = new ArrayList<>();
    String time =
        clockSpeed == 0 ? text("t / #", timeUnit) : text("clock / #", clockSpeed * timeUnit);
    lines.add("define: " + mapping(Map.of("X", variable.inverse, "T", time)));
    String start = variable.forward.replace("T", "0").replace("@", sketch.start);
    Map<String, String> initial = new LinkedHashMap<>(Map.of("y", start));
    Map<String, String> equations = new LinkedHashMap<>();
    if (idle) {
      initial.put("z", "0");
      equations.put("dz", differential(IDLE_DRIFT, "0", "1"));
    }
    if (clockSpeed != 0) {
      initial.put("clock", "0");
      equations.put("dclock", text("# * dt", clockSpeed));
    }
    lines.add("initial: " + mapping(initial));
    lines.add("modes:");
    sketch.modes.forEach((name, mode) -> lines.add(mode(sketch, name, mode, equations)));
    if (splitMode) {
      lines.add(mode(sketch, "twin", sketch.mode("first"), equations));
    }
    for (int j = 0; j < sketch.jumps.size(); j++) {
      lines.add((j == 0 ? "jumps:\n" : "") + jump(j, sketch.jumps.get(j)));
    }
    Map<String, String> event = new LinkedHashMap<>(Map.of("target", sketch.target));
    if (sketch.kill != null) {
      event.put("kill", sketch.kill);
    }
    if (Double.isFinite(sketch.horizon)) {
      event.put("horizon", text("#", sketch.horizon * timeUnit));
    }
    lines.add("event: " + mapping(event));
    String text = String.join("\n", lines) + "\n";
    return strict
        ? text.replaceAll("([<>]) ", "$1~ ").replaceAll("([<>])= ", "$1 ").replace('~', '=')
        : text;
  }

  private String mode(Sketch sketch, String name, Sketch.Mode mode, Map<String, String> others) {
    String drift = joined(sketch.shared.driftTerms, mode.driftTerms, " + ");
    String noise = joined(sketch.shared.noiseFactors, mode.noiseFactors, " * ");
    String byIto =
        "(%s) * (%s) + (%s) * (%s)^2 / 2 + %s"
            .formatted(variable.slope, drift, variable.bend, noise, variable.drift);
    Map<String, String> equations = new LinkedHashMap<>(others);
    equations.put("dy", differential(byIto, "(" + variable.slope + ") * " + noise, variable.noise));
    Map<String, String> rates = new LinkedHashMap<>(mode.rates);
    if (splitMode && (name.equals("first") || name.equals("twin"))) {
      rates.put(name.equals("first") ? "twin" : "first", "1");
    }
    rates.replaceAll((unused, rate) -> perTime(rate));
    return "  %s:\n    probability: %d\n    parameters: {failed: %d}\n    equations: %s\n    rates: %s\n    guards: %s"
        .formatted(
            name,
            name.equals("first") ? 1 : 0,
            name.equals("failed") ? 1 : 0,
            mapping(equations),
            mapping(rates),
            mapping(mode.guards));
  }

  private String jump(int number, Sketch.Jump jump) {
    String set = variable.forward.replace("@", "(" + jump.value() + ")");
    return "  jump%d: {rate: \"%s\", set: %s}"
        .formatted(number, perTime(jump.rate()), mapping(Map.of("y", set)));
  }

  private String differential(String drift, String ownNoise, String idleNoise) {
    return perTime(drift)
        + " * dt + (("
        + ownNoise
        + ") * dW"
        + (idle ? " + " + idleNoise + " * dWz" : "")
        + ")"
        + text(" / #", Math.sqrt(timeUnit));
  }

  private String perTime(String rate) {
    return "(" + rate + text(") / #", timeUnit);
  }

  private static String joined(List<String> shared, List<String> own, String operator) {
    return Stream.concat(shared.stream(), own.stream())
        .map(part -> "(" + part + ")")
        .collect(Collectors.joining(operator));
  }

  private static String mapping(Map<String, String> entries) {
    return entries.entrySet().stream()
        .sorted(Map.Entry.<String, String>comparingByKey().reversed())
        .map(entry -> entry.getKey() + ": \"" + entry.getValue() + "\"")
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
