package io.tailsplit.benchmarks.generated;

import static io.tailsplit.benchmarks.generated.Sketch.text;
import static io.tailsplit.benchmarks.generated.Sketches.EDGE;

import java.util.Locale;

/** What is added to a plain process to make its time steps hard. */
enum Feature {
  WALL,
  DRIFT_KINK,
  DRIFT_STEP,
  DRIFT_BAND,
  NOISE_STEP,
  NOISE_BAND,
  RUNAWAY,
  GUARDS,
  SWITCH,
  BAND_SWITCH,
  KICK,
  SHOCK,
  BAND_FAILURE,
  DRIFT_WINDOW,
  NOISE_WINDOW,
  CYCLE,
  TIMED_SWITCH,
  TARGET_WINDOW;

  boolean needsHorizon() {
    return compareTo(BAND_FAILURE) >= 0;
  }

  /** Whether the two cannot stand in one scenario, since both take the target or the modes. */
  boolean excludes(Feature other) {
    return (takesTarget() && other.takesTarget()) || (takesModes() && other.takesModes());
  }

  private boolean takesTarget() {
    return this == RUNAWAY || this == BAND_FAILURE || this == TARGET_WINDOW;
  }

  private boolean takesModes() {
    return this == GUARDS
        || this == SWITCH
        || this == BAND_SWITCH
        || this == BAND_FAILURE
        || this == TIMED_SWITCH;
  }

  void addTo(Sketch s) {
    s.kinds.add(name().toLowerCase(Locale.ROOT).replace('_', ' '));
    switch (this) {
      case WALL -> s.shared.driftTerms.add(wall(s));
      case DRIFT_KINK -> s.shared.driftTerms.add(kink(s));
      case DRIFT_STEP -> s.shared.driftTerms.add(text("# * ", s.between(-2, 1)) + step(s));
      case DRIFT_BAND -> {
        double width = s.around(0.003, 0.1);
        s.shared.driftTerms.add(text("# * ", s.between(-1, 0.5) / width) + band(s, width));
      }
      case NOISE_STEP ->
          s.shared.noiseFactors.add(text("1 + # * ", s.around(0.5, 2.5) - 1) + step(s));
      case NOISE_BAND ->
          s.shared.noiseFactors.add(
              text("1 + # * ", s.around(0.3, 3) - 1) + band(s, s.around(0.01, 0.2)));
      case RUNAWAY -> {
        s.shared.driftTerms.add(text("exp(2 * (X - #))", s.level - 1));
        s.highest = s.level + s.between(4, 12);
        s.target = text("X >= #", s.mark(s.highest - 0.1, EDGE));
      }
      case GUARDS -> {
        double on = s.place(0.3, 0.7, EDGE);
        s.mode("first").guards.put("second", text("X >= #", on));
        other(s).guards.put("first", text("X <= #", s.mark(on - s.around(0.1, 1), EDGE)));
      }
      case SWITCH ->
          switchAt(
              s,
              text(
                  s.oneOf("#", "# * exp(X / 2)", "# * (1 + X^2)", "# * max(0, X - 1)"),
                  s.around(1e-5, 1)));
      case BAND_SWITCH -> {
        double width = s.around(0.002, 0.1);
        switchAt(s, text("# * ", s.around(0.05, 3) / width) + band(s, width));
      }
      case KICK -> {
        double edge = s.mark(s.between(-0.5, -0.2), 0.01);
        s.jumps.add(
            new Sketch.Jump(
                text("# * (X <= #)", s.around(10, 1e6), edge), text("X + #", s.between(0.5, 1.2))));
      }
      case SHOCK ->
          s.jumps.add(
              new Sketch.Jump(
                  text(s.oneOf("#", "# * exp(-X^2 / 8)"), s.around(0.01, 1)),
                  s.oneOf(
                      "X + normal(0, 0.6)", "X + exponential(0.3)", "X + uniform(0, 1)", "X / 2")));
      case BAND_FAILURE -> {
        double width = s.around(0.002, 0.1);
        s.mode("first")
            .rates
            .put("failed", text("# * ", s.around(0.05, 3) / width) + band(s, width, s.level));
        s.mode("failed");
        s.target = "failed == 1";
      }
      case DRIFT_WINDOW -> {
        double length = s.around(1e-4, 0.2);
        String push = text(s.oneOf("# * X", "2 * #"), s.between(0.2, 0.8) / length);
        s.shared.driftTerms.add("if(" + s.window(length) + ", " + push + ", 0)");
      }
      case NOISE_WINDOW -> {
        double length = s.around(1e-6, 0.1);
        s.shared.noiseFactors.add(
            "if(" + s.window(length) + text(", #, 1)", Math.sqrt(1 + s.between(0.1, 1) / length)));
      }
      case CYCLE -> s.shared.driftTerms.add(cycle(s));
      case TIMED_SWITCH -> switchAt(s, timedRate(s));
      case TARGET_WINDOW -> s.target = "(" + s.target + ") and " + s.window(s.around(1e-3, 0.5));
    }
  }

  private static String wall(Sketch s) {
    double stiffness = s.around(1e2, 1e5);
    double width = 1 / Math.sqrt(stiffness);
    double edge = s.mark(s.between(-1, -0.2), width);
    return switch (s.index(3)) {
      case 0 -> text("# * max(0, # - X)", stiffness, edge);
      case 1 -> text("if(X < #, # * (# - X), 0)", edge, stiffness, edge);
      default -> text("# * max(0, # - X)^2", Math.pow(stiffness, 1.5), edge);
    };
  }

  private static String kink(Sketch s) {
    double edge = s.place(0.2, 0.9, EDGE);
    String form = s.oneOf("# * max(0, X - #)", "# * min(1, abs(X - #))", "# * sqrt(max(0, X - #))");
    return text(form, s.between(-2, 0.6), edge);
  }

  /** From 0 to 1, at once or nearly. */
  private static String step(Sketch s) {
    double width = s.around(0.002, 0.1);
    double edge = s.place(0.1, 0.9, width);
    return switch (s.index(5)) {
      case 0 -> text("if(X > #, 1, 0)", edge);
      case 1 -> text("(X >= #)", edge);
      case 2 -> text("min(1, max(0, floor(X - # + 1)))", edge);
      case 3 -> text("(1 + tanh((X - #) / #)) / 2", edge, width);
      default -> text("min(1, max(0, (X - #) / #))", edge, s.mark(edge + width, width) - edge);
    };
  }

  private static String band(Sketch s, double width) {
    return band(s, width, s.level * s.between(0.2, 0.9));
  }

  /** A peak of height 1. */
  private static String band(Sketch s, double width, double centre) {
    s.mark(centre, width);
    s.mark(centre - width, width);
    s.mark(centre + width, width);
    return text(
        s.oneOf(
            "exp(-((X - #) / #)^2)",
            "(abs(X - #) < #)",
            "max(0, 1 - abs(X - #) / #)",
            "1 / (1 + ((X - #) / #)^4)"),
        centre,
        width);
  }

  private static String cycle(Sketch s) {
    double period = s.horizon / s.between(1.5, 8);
    if (s.index(2) == 0) {
      return text("# * sin(2 * pi * T / #)", s.between(0.3, 1.5), period);
    }
    double duty = s.around(0.002, 0.5);
    for (double from = 0; from < s.horizon; from += period) {
      s.breaks.add(from);
      s.breaks.add(from + duty * period);
    }
    return text(
        "if(T / # - floor(T / #) < #, #, 0)",
        period,
        period,
        duty,
        s.between(0.2, 0.8) / (duty * period));
  }

  private static String timedRate(Sketch s) {
    double chance = s.around(1e-4, 1);
    if (s.index(2) == 0) {
      double length = s.around(1e-5, 0.1);
      return text("# * (", chance / length) + s.window(length) + ")";
    }
    double shape = s.between(0.3, 0.9);
    for (double age = s.horizon / 10; age > 1e-12; age /= 10) {
      s.breaks.add(age);
    }
    return text("# * (T / #)^#", chance * shape / s.horizon, s.horizon, shape - 1);
  }

  private static void switchAt(Sketch s, String rate) {
    s.mode("first").rates.put("second", rate);
    other(s).rates.put("first", text("#", s.around(0.1, 5)));
  }

  private static Sketch.Mode other(Sketch s) {
    Sketch.Mode second = s.mode("second");
    second.driftTerms.add(text("#", s.between(-1, 1)));
    second.noiseFactors.add(text("#", s.around(0.7, 1.5)));
    return second;
  }
}
