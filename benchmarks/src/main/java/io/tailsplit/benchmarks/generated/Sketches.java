package io.tailsplit.benchmarks.generated;

import static io.tailsplit.benchmarks.generated.Sketch.text;

import java.util.ArrayList;
import java.util.List;

/** Draws a plain process, adds one to three {@link Feature}s, and wraps the target. */
final class Sketches {
  /** A landmark with no width of its own is resolved as if it had this one. */
  static final double EDGE = 0.3;

  private static final int MOST_FEATURES = 3;

  /** One scenario in so many has a kill condition in place of a horizon. */
  private static final int ENDLESS_ODDS = 8;

  private Sketches() {}

  /** The same seed gives the same kind of scenario at every level. */
  static Sketch draw(long seed, double level) {
    Sketch sketch = new Sketch(seed, level);
    sketch.horizon =
        sketch.index(ENDLESS_ODDS) == 0 ? Double.POSITIVE_INFINITY : sketch.around(1, 10);
    addProcess(sketch);
    sketch.target = wrapped(sketch, sketch.mark(level, EDGE));
    sketch.highest = level + 3;
    List<Feature> open = new ArrayList<>(List.of(Feature.values()));
    open.removeIf(feature -> feature.needsHorizon() && Double.isInfinite(sketch.horizon));
    for (int count = 1 + sketch.index(MOST_FEATURES); count > 0; count--) {
      Feature feature = open.remove(sketch.index(open.size()));
      open.removeIf(feature::excludes);
      feature.addTo(sketch);
    }
    return sketch;
  }

  private static void addProcess(Sketch sketch) {
    String[] process =
        switch (sketch.index(5)) {
          case 0 -> new String[] {"reverting", "-X", "sqrt(2)"};
          case 1 -> new String[] {"drifting", "-1", "1"};
          case 2 -> new String[] {"cubic", "0.5 * X - 0.25 * X^3", "1.2"};
          case 3 -> new String[] {"saturating", "-2 * tanh(X)", "1.2"};
          default -> new String[] {"spreading", "-X", "sqrt(1 + 0.05 * X^2)"};
        };
    sketch.kinds.add(process[0]);
    sketch.shared.driftTerms.add(process[1]);
    sketch.shared.noiseFactors.add(process[2]);
    sketch.lowest = process[0].equals("drifting") ? -30 : -10;
    if (Double.isInfinite(sketch.horizon) || sketch.index(6) == 0) {
      double floor = sketch.mark(sketch.between(-1.2, -0.6), EDGE);
      sketch.kinds.add("kill");
      sketch.kill = text("X <= #", floor);
      sketch.lowest = floor - 0.1;
    } else if (sketch.index(6) == 0) {
      sketch.kinds.add("random start");
      sketch.start = "normal(0, 0.3)";
    }
  }

  /** A condition that means X ≥ b. */
  static String wrapped(Sketch sketch, double b) {
    double depth = sketch.around(0.003, 0.5);
    double sill = b - depth;
    int form = sketch.index(16);
    String wrapped =
        switch (form) {
          case 0 -> text("1.7 * max(0, X - #)^1.5 >= #", sill, 1.7 * Math.pow(depth, 1.5));
          case 1 -> text("X * max(0, X - #) >= #", sill, b * depth);
          case 2 -> text("floor(X / #) >= 0.5", b);
          case 3 -> text("tanh((X - #) / #) >= #", sill, depth, Math.tanh(1));
          case 4 -> text("exp(X) + X >= #", Math.exp(b) + b);
          case 5 -> text("if(X > #, X - #, 0) * 3 >= #", sill, sill, 3 * depth);
          case 6 -> text("not X^3 < #", b * b * b);
          case 7 -> text("1 / (1 + exp(-(X - #) / #)) >= 0.5", b, depth);
          default -> "";
        };
    if (wrapped.isEmpty()) {
      return text("X >= #", b);
    }
    sketch.kinds.add("wrapper " + form);
    return wrapped;
  }
}
