package io.tailsplit.benchmarks.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A scenario of one variable while it is being drawn. Its expressions are text in the state X and
 * the time T, both of a size near 1.
 */
final class Sketch {
  /** The sum of its terms is the drift, and the product of its factors is the noise. */
  static final class Mode {
    final List<String> driftTerms = new ArrayList<>();
    final List<String> noiseFactors = new ArrayList<>();
    final Map<String, String> rates = new LinkedHashMap<>();
    final Map<String, String> guards = new LinkedHashMap<>();
  }

  /** A jump of X to a new value. */
  record Jump(String rate, String value) {}

  /** A place where the solver's grid needs a node, and cells that resolve this width. */
  record Landmark(double place, double width) {}

  /** The level that makes the event rare. Features lie at fractions of it. */
  final double level;

  /** What holds in every mode. */
  final Mode shared = new Mode();

  /** Each mode's additions. The first is the start's. */
  final Map<String, Mode> modes = new LinkedHashMap<>(Map.of("first", new Mode()));

  final List<Jump> jumps = new ArrayList<>();
  final List<Landmark> landmarks = new ArrayList<>();
  final List<Double> breaks = new ArrayList<>();
  final List<String> kinds = new ArrayList<>();
  String start = "0";
  String target = "";
  @Nullable String kill;

  /** Infinite for none. */
  double horizon;

  /** The solver's range. Paths seldom leave it, unless they have ended. */
  double lowest;

  double highest;

  private final Random random;

  Sketch(long seed, double level) {
    this.level = level;
    random = new Random(seed);
  }

  Mode mode(String name) {
    return modes.computeIfAbsent(name, unused -> new Mode());
  }

  double between(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  /** Even on a logarithmic scale. */
  double around(double low, double high) {
    return Math.exp(between(Math.log(low), Math.log(high)));
  }

  int index(int count) {
    return random.nextInt(count);
  }

  String oneOf(String... choices) {
    return choices[index(choices.length)];
  }

  /** A place between these fractions of the level, with a feature of this width. */
  double place(double from, double to, double width) {
    return mark(level * between(from, to), width);
  }

  double mark(double place, double width) {
    landmarks.add(new Landmark(place, width));
    return place;
  }

  /** A condition that holds for this long, somewhere within the horizon. */
  String window(double length) {
    double from = between(0.1, 0.9) * (horizon - length);
    breaks.addAll(List.of(from, from + length));
    return text("# <= T < #", from, from + length);
  }

  /** The template with a number, to all its digits, in place of each #. */
  static String text(String template, double... numbers) {
    String text = template;
    for (double number : numbers) {
      text = text.replaceFirst("#", number < 0 ? "(" + number + ")" : Double.toString(number));
    }
    return text;
  }
}
