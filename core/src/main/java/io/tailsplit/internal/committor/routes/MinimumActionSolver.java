package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Score;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link MinimumActionPath}s to one part of one mode's target by the Gauss–Newton method:
 * linearise around the path that the current noise gives, find the least noise that reaches the
 * target in that linear model, and repeat. Time counts as one more variable, since a route stands
 * for the hits at all times near its own.
 */
final class MinimumActionSolver {
  /** A path that has not settled after so many rounds seldom does. */
  private static final int MOST_ROUNDS = 24;

  /** Until the linear model has proved itself, the noise moves no further than this in a round. */
  private static final double FIRST_RADIUS = 2.5;

  /**
   * Each variance is raised by this part of the whole path's, which bridges the gaps between terms.
   */
  private static final double BLUR = 0.004;

  /** The part for a nonlinear model, which must also cover the error of linearising it. */
  private static final double NONLINEAR_BLUR = 0.03;

  /** The whole variance is raised by this part of the pilot's scatter, in case it would be 0. */
  private static final double FLOOR = 0.0001;

  /** After an undefined path, the noise keeps this part of its last move. */
  private static final double RETREAT = 0.4;

  /** The noise has settled once a round moves it by less than this, plus a share of its length. */
  private static final double SETTLED = 0.15;

  /** That share of the route's length. */
  private static final double SETTLED_SHARE = 0.02;

  /** In the last round a move this many times larger will do, since a rough route beats none. */
  private static final double LAST_LEEWAY = 8;

  /** The trust region grows by this while the moves agree, and halves when one reverses. */
  private static final double GROWTH = 1.2;

  /** Finding the design point costs about as much as so many steps of a path. */
  static final int DESIGN_POINT_STEPS = 10;

  final int mode;

  /** Whether nothing depends on time, so that a route may serve again at another. */
  final boolean autonomous;

  private final Dynamics dynamics;
  private final ModeLinearisation linearisation;
  private final NoiseFreePath free;
  private final int size;
  private final double blurring;
  private final DesignPoint target;
  private final List<Evaluator> faces;
  private double operations;

  /** A path's end in the linear model, over the state and the time. */
  private record End(
      List<LinearisedStep> path,
      double[] reached,
      double[] mean,
      double[][] covariance,
      double[] jitter) {}

  MinimumActionSolver(
      Dynamics dynamics,
      int mode,
      Expr branch,
      ModeLinearisation linearisation,
      NoiseFreePath free) {
    this.dynamics = dynamics;
    this.mode = mode;
    this.linearisation = linearisation;
    this.free = free;
    size = dynamics.size();
    autonomous = !dynamics.dependsOnTime();
    target = new DesignPoint(withSlopes(Score.margin(dynamics.regime(mode), branch)));
    List<Expr> comparisons = Conditions.comparisons(branch);
    boolean flat =
        comparisons.stream()
            .allMatch(
                c ->
                    Expr.nodes(Calculus.gradient(Conditions.margin(c), size)).stream()
                        .noneMatch(node -> node.op() == Op.VARIABLE));
    blurring = linearisation.isLinear && flat ? BLUR : NONLINEAR_BLUR;
    faces = TargetFaces.of(branch).stream().map(this::withSlopes).toList();
  }

  /** A count of the arithmetic done so far, by which the search limits itself. */
  double operations() {
    return operations;
  }

  boolean hasFaces() {
    return !faces.isEmpty();
  }

  /** Whether the linear model can be believed before the route's entry. */
  boolean isLinearUpTo(MinimumActionPath route) {
    return linearisation.isLinear
        || mode != free.mode
        || dot(route.noise()[0], route.noise()[0]) < 1;
  }

  /**
   * The route, or null if none was found.
   *
   * @param spacing the length of time for which the hit stands
   * @param like a similar route, from whose noise the search starts
   */
  @Nullable MinimumActionPath solve(
      int entry, int hit, double spacing, @Nullable MinimumActionPath like) {
    double[][] noise = firstNoise(entry, hit, like);
    double[][] accepted = null;
    double radius = linearisation.isLinear ? Double.POSITIVE_INFINITY : FIRST_RADIUS;
    double part = 1;
    double[][] lastMove = null;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      End end = follow(entry, hit, spacing, noise);
      DesignPoint.HalfSpace space = target.find(end.mean, end.covariance, end.reached);
      double variance =
          space == null ? 0 : dot(space.normal(), times(end.covariance, space.normal()));
      if (space == null || !(variance > 0 && variance < Double.POSITIVE_INFINITY)) {
        if (accepted == null) {
          return like == null ? null : solve(entry, hit, spacing, null);
        }
        noise = plus(accepted, RETREAT, plus(noise, -1, accepted));
        radius = Math.min(FIRST_RADIUS, radius / 2);
        continue;
      }
      double[][] move = plus(leastNoise(end.path, space), -1, noise);
      double change = Math.sqrt(inner(move, move));
      double near = SETTLED + SETTLED_SHARE * Math.sqrt(Math.max(0, space.distance()));
      if (change < near || (round == MOST_ROUNDS - 1 && change < LAST_LEEWAY * near)) {
        return route(entry, end, space, plus(noise, part, move), variance);
      }
      boolean reverses = lastMove != null && inner(move, lastMove) < 0;
      part = reverses ? part / 2 : Math.min(1, GROWTH * part);
      radius *= reverses ? 0.5 : GROWTH;
      lastMove = move;
      accepted = noise;
      noise = plus(noise, Math.min(part, radius / change), move);
    }
    return null;
  }

  private static double inner(double[][] one, double[][] other) {
    return IntStream.range(0, one.length).mapToDouble(k -> dot(one[k], other[k])).sum();
  }

  /** The other route's noise, moved in time so that the hits fall together. */
  private double[][] firstNoise(int entry, int hit, @Nullable MinimumActionPath like) {
    double[][] noise = new double[hit - entry + 1][dynamics.noises()];
    noise[0] =
        new double
            [entry == 0 ? Expr.draws(dynamics.regime(mode).mode().initial()) : free.draws(entry)];
    if (like != null) {
      double[][] other = like.noise();
      for (int back = 1; back < Math.min(noise.length, other.length); back++) {
        noise[noise.length - back] = other[other.length - back];
      }
      boolean alike = other[0].length == noise[0].length && (entry == 0) == (like.entry() == 0);
      noise[0] = alike ? other[0] : noise[0];
    }
    return noise;
  }

  private End follow(int entry, int hit, double spacing, double[][] noise) {
    List<LinearisedStep> path = new ArrayList<>();
    double[][] covariance = new double[size][size];
    double[] pushed = new double[size];
    LinearisedStep piece =
        entry == 0 ? linearisation.start(noise[0]) : free.arrival(entry, noise[0]);
    for (int node = entry; ; node++) {
      path.add(piece);
      covariance = piece.spread(covariance);
      pushed = plus(times(piece.byState(), pushed), 1, times(piece.byNoise(), piece.noise()));
      if (node == hit) {
        break;
      }
      piece = linearisation.step(free.time(node), free.step, piece.next(), noise[node - entry + 1]);
    }
    operations += (path.size() + DESIGN_POINT_STEPS) * linearisation.operations;
    double[] mean = Arrays.copyOf(plus(piece.next(), -1, pushed), size + 1);
    mean[size] = free.time(hit);
    // With half the noise, the speed towards the target is how fast the action falls with time.
    double[] push =
        plus(new double[piece.noise().length], 0.5 / Math.sqrt(free.step), piece.noise());
    double[] motion =
        Arrays.copyOf(linearisation.velocity(mean[size], piece.next(), push), size + 1);
    motion[size] = 1;
    double[] jitter = plus(new double[size + 1], dynamics.onGrid() ? 0 : spacing / 2, motion);
    double[][] whole = new double[size + 1][];
    for (int i = 0; i <= size; i++) {
      double[] row = i < size ? plus(covariance[i], FLOOR, free.excursions[i]) : new double[0];
      whole[i] = plus(Arrays.copyOf(row, size + 1), jitter[i], jitter);
    }
    double[] reached = Arrays.copyOf(piece.next(), size + 1);
    reached[size] = mean[size];
    return new End(path, reached, mean, whole, jitter);
  }

  private double[][] leastNoise(List<LinearisedStep> path, DesignPoint.HalfSpace space) {
    double[][] noise = new double[path.size()][];
    double[] adjoint =
        space.distance() > 0 ? Arrays.copyOf(space.normal(), size) : new double[size];
    for (int k = noise.length - 1; k >= 0; k--) {
      noise[k] = times(adjoint, path.get(k).byNoise());
      adjoint = times(adjoint, path.get(k).byState());
    }
    return noise;
  }

  private @Nullable MinimumActionPath route(
      int entry, End end, DesignPoint.HalfSpace space, double[][] noise, double variance) {
    double[] normal = space.normal();
    double[] point = plus(end.mean, space.distance() > 0 ? 1 : 0, times(end.covariance, normal));
    List<MixtureTerm.Margin> margins = new ArrayList<>();
    double[] lastNoise =
        times(Arrays.copyOf(normal, size), end.path.get(end.path.size() - 1).byNoise());
    double missed =
        dynamics.onGrid() ? 0 : Boundaries.CONTINUITY * Math.sqrt(dot(lastNoise, lastNoise));
    margins.add(margin(normal, missed - space.distance(), normal, end));
    for (Evaluator face : faces) {
      double[] values = face.at(0, point);
      double[] slopes = Arrays.copyOf(values, size + 1);
      double atMean = values[size + 1] + dot(slopes, plus(end.mean, -1, point));
      MixtureTerm.Margin margin = margin(slopes, atMean, normal, end);
      if (margin.variance() > 0) {
        margins.add(margin);
      }
    }
    List<MixtureTerm> terms =
        new ArrayList<>(List.of(new MixtureTerm(0, margins, MixtureTerm.Doubt.NONE)));
    for (int k = end.path.size() - 1; k > 0; k--) {
      LinearisedStep piece = end.path.get(k);
      MixtureTerm term = terms.get(terms.size() - 1).before(piece);
      terms.add(linearisation.isLinear ? term : term.trustedAt(piece.state(), variance));
    }
    Collections.reverse(terms);
    double distance = Math.max(0, space.distance() / Math.sqrt(variance) + MixtureTerm.SHIFT);
    double relevance = terms.get(0).logFactor() - distance * distance / 2;
    return terms.get(0).isSound()
        ? new MinimumActionPath(entry, noise, terms, Arrays.copyOf(point, size), relevance)
        : null;
  }

  /** A margin at the hit, from its slopes by the state and the time, and its value at the mean. */
  private MixtureTerm.Margin margin(double[] slopes, double atMean, double[] normal, End end) {
    double[] byState = Arrays.copyOf(slopes, size);
    double[] blur = plus(new double[size + 1], blurring, times(end.covariance, slopes));
    blur = plus(blur, dot(slopes, end.jitter), end.jitter);
    blur = plus(blur, FLOOR, Arrays.copyOf(times(free.excursions, byState), size + 1));
    return new MixtureTerm.Margin(
        byState, atMean - dot(byState, end.mean), dot(slopes, blur), dot(normal, blur));
  }

  /** The slopes by the state and the time, then the value; time is read from the state. */
  private Evaluator withSlopes(Expr function) {
    Expr timeless = function.rewrite(node -> node.op() == Op.TIME ? Expr.variable(size) : node);
    List<Expr> all = new ArrayList<>(Calculus.gradient(timeless, size + 1));
    all.add(timeless);
    return new Evaluator(all);
  }
}
