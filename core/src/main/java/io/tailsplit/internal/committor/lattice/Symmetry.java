package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;

/**
 * Tells whether renumbering the variables leaves a model's rules as they are. It compares
 * fingerprints: each variable is a random residue of a prime, sums and products are those of the
 * residues, and any other operation scatters its arguments (Schwartz, 1980). So the order of the
 * terms in a sum, or of the rules in a mode, does not show.
 */
final class Symmetry {
  /** The product of two residues fits a long. */
  private static final long PRIME = (1L << 31) - 1;

  private final IntUnaryOperator renumbering;
  private final Map<Expr, Long> residues = new HashMap<>();

  private Symmetry(IntUnaryOperator renumbering) {
    this.renumbering = renumbering;
  }

  /** Whether the targets, the kill sets, the jumps and the guards are the same after it. */
  static boolean holds(Dynamics dynamics, IntUnaryOperator renumbering) {
    return dynamics.regimes().stream()
        .allMatch(
            regime ->
                new Symmetry(IntUnaryOperator.identity()).fingerprint(regime)
                    == new Symmetry(renumbering).fingerprint(regime));
  }

  private long fingerprint(Regime regime) {
    List<Expr> all = new ArrayList<>(regime.conditions());
    all.addAll(regime.rates());
    regime.changes().forEach(change -> all.addAll(change.values()));
    Expr.nodes(all).forEach(node -> residues.put(node, evaluate(node)));
    return scatter(
        residue(regime.target()),
        residue(regime.kill()),
        regime.transitions().stream().mapToLong(jump -> fingerprint(jump.rate(), jump)).sum(),
        regime.guards().stream().mapToLong(guard -> fingerprint(guard.condition(), guard)).sum());
  }

  private long fingerprint(Expr trigger, Change change) {
    long assignments =
        change.set().stream()
            .mapToLong(set -> scatter(renumbering.applyAsInt(set.variable()), residue(set.value())))
            .sum();
    return scatter(residue(trigger), change.to(), assignments);
  }

  private long evaluate(Expr node) {
    long[] arguments = new long[Math.max(2, node.arity())];
    for (int i = 0; i < node.arity(); i++) {
      arguments[i] = residue(node.arg(i));
    }
    long a = arguments[0];
    long b = arguments[1];
    int kind = node.op().ordinal();
    return switch (node.op()) {
      case CONSTANT -> scatter(kind, Double.doubleToLongBits(node.value()));
      case VARIABLE -> scatter(kind, renumbering.applyAsInt(node.index()));
      case ADD -> (a + b) % PRIME;
      case SUBTRACT -> (a - b + PRIME) % PRIME;
      case NEGATE -> (PRIME - a) % PRIME;
      case MULTIPLY -> a * b % PRIME;
      // Like these operations, a + b + c a b is commutative and associative.
      case AND, OR, MIN, MAX -> (a + b + a * b % PRIME * scatter(kind)) % PRIME;
      default ->
          scatter(
              kind, scatter(arguments), node.op() == Op.EXTERNAL ? node.function().hashCode() : 0);
    };
  }

  private long residue(Expr node) {
    return Objects.requireNonNull(residues.get(node));
  }

  private static long scatter(long... values) {
    long mixed = 0;
    for (long value : values) {
      mixed = new SplittableRandom(mixed + value).nextLong();
    }
    return Math.floorMod(mixed, PRIME);
  }
}
