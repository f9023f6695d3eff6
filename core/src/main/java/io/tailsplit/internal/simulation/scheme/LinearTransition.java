package io.tailsplit.internal.simulation.scheme;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.identity;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.root;
import static io.tailsplit.internal.process.Matrices.scaled;
import static io.tailsplit.internal.process.Matrices.times;
import static io.tailsplit.internal.process.Matrices.timesTransposed;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * The exact Gaussian transition of coupled linear equations, given the Brownian increments of the
 * step, so that they can be tilted. A step of another length is composed from halvings of the full
 * one, whose matrices come from repeated doubling of a vanishing step.
 */
public final class LinearTransition {
  private static final int DOUBLINGS = 44;
  private static final int HALVINGS = 12;

  private final Piece[] pieces = new Piece[HALVINGS + 1];
  private final Piece unit;
  private final double[] change;
  private final double[] part;
  private final double[] normals;

  /** The state changes by {@code growth x + offset + gain ΔW + residual z}. */
  private record Piece(
      double length, double[][] growth, double[] offset, double[][] gain, double[][] residual) {}

  public LinearTransition(Regime regime, double step) {
    int size = regime.drift().size();
    double[][] slopes = new double[size][size];
    double[] constants = new double[size];
    double[][] noise = new double[size][];
    for (int i = 0; i < size; i++) {
      Affine drift = Objects.requireNonNull(Affine.of(regime.drift().get(i)));
      for (int j = 0; j < size; j++) {
        slopes[i][j] = drift.slope(j);
      }
      constants[i] = drift.constant();
      noise[i] = regime.mode().diffusion().get(i).stream().mapToDouble(Expr::value).toArray();
    }
    unit = new Piece(1, slopes, constants, noise, new double[size][0]);
    change = new double[size];
    part = new double[noise[0].length];
    normals = new double[size];
    double length = Math.scalb(step, -DOUBLINGS);
    double[][] growth = scaled(length, slopes);
    double[] offset = plus(new double[size], length, constants);
    double[][] gain = noise;
    double[][] covariance = scaled(length, timesTransposed(noise, noise));
    for (int halvings = DOUBLINGS - 1; halvings >= 0; halvings--) {
      double[][] flow = plus(identity(size), 1, growth);
      length *= 2;
      offset = plus(offset, 1, times(flow, offset));
      gain = plus(gain, 0.5, times(growth, gain));
      covariance = plus(covariance, 1, timesTransposed(times(flow, covariance), flow));
      growth = plus(times(growth, growth), 2, growth);
      if (halvings <= HALVINGS) {
        double[][] unexplained = plus(covariance, -length, timesTransposed(gain, gain));
        pieces[halvings] = new Piece(length, growth, offset, gain, root(unexplained, covariance));
      }
    }
  }

  /** The state after a full step. */
  public List<Expr> fullStep(List<Expr> increments, Supplier<Expr> draws) {
    Piece full = pieces[0];
    List<Expr> state = Expr.variables(change.length);
    List<Expr> own = new ArrayList<>();
    while (own.size() < full.residual[0].length) {
      own.add(draws.get());
    }
    List<Expr> next = new ArrayList<>();
    for (int i = 0; i < change.length; i++) {
      Expr moved = combination(full.growth[i], state).plus(full.offset[i]);
      Expr noise = combination(full.gain[i], increments).plus(combination(full.residual[i], own));
      next.add(state.get(i).plus(moved.plus(noise)));
    }
    return next;
  }

  /** Moves a state through a shorter step, using up its Brownian increments. */
  public void partialStep(double[] state, double step, double[] increments, RandomStream random) {
    double left = step;
    for (Piece piece : pieces) {
      if (left >= piece.length) {
        double spread = Math.sqrt(piece.length * (left - piece.length) / left);
        for (int j = 0; j < part.length; j++) {
          part[j] = increments[j] * piece.length / left + spread * random.normal();
          increments[j] -= part[j];
        }
        apply(piece, 1, state, part, random);
        left -= piece.length;
      }
    }
    apply(unit, left, state, increments, random);
  }

  private void apply(Piece piece, double scale, double[] x, double[] noise, RandomStream random) {
    for (int k = 0; k < piece.residual[0].length; k++) {
      normals[k] = random.normal();
    }
    for (int i = 0; i < change.length; i++) {
      change[i] =
          scale * (dot(piece.growth[i], x) + piece.offset[i])
              + dot(piece.gain[i], noise)
              + dot(piece.residual[i], normals);
    }
    for (int i = 0; i < change.length; i++) {
      x[i] += change[i];
    }
  }

  private static Expr combination(double[] factors, List<Expr> terms) {
    List<Expr> products = new ArrayList<>();
    for (int i = 0; i < factors.length; i++) {
      products.add(terms.get(i).times(factors[i]));
    }
    return Expr.sum(products);
  }
}
