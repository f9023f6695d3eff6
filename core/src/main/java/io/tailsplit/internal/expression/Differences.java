package io.tailsplit.internal.expression;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How much some expressions change when a few variables are assigned. The terms of a sum that stay
 * as they are cancel, so the change of a sum over many instances is as short as one of its terms.
 */
public final class Differences {
  private final List<Expr> roots;
  private final Map<Expr, BitSet> reads = new HashMap<>();

  public Differences(List<Expr> roots) {
    this.roots = roots;
    for (Expr node : Expr.nodes(roots)) {
      BitSet read = new BitSet();
      if (node.op() == Op.VARIABLE) {
        read.set(node.index());
      }
      for (int i = 0; i < node.arity(); i++) {
        read.or(reads(node.arg(i)));
      }
      reads.put(node, read);
    }
  }

  /** The value of each expression once these variables have their new values, less that before. */
  public List<Expr> after(Map<Integer, Expr> assigned) {
    Assigning assigning = new Assigning(assigned);
    return roots.stream().map(assigning::change).toList();
  }

  private BitSet reads(Expr node) {
    return Objects.requireNonNull(reads.get(node));
  }

  private final class Assigning {
    private final Map<Integer, Expr> assigned;
    private final BitSet variables = new BitSet();
    private final Map<Expr, Expr> changes = new HashMap<>();
    private final Map<Expr, Expr> values = new HashMap<>();

    Assigning(Map<Integer, Expr> assigned) {
      this.assigned = assigned;
      assigned.keySet().forEach(variables::set);
    }

    Expr change(Expr node) {
      Expr change = stays(node) ? Expr.ZERO : changes.get(node);
      if (change == null) {
        change = isLinear(node) ? linearChange(node) : Affine.collected(value(node).minus(node));
        changes.put(node, change);
      }
      return change;
    }

    private Expr value(Expr node) {
      Expr value = stays(node) ? node : values.get(node);
      if (value == null) {
        if (node.op() == Op.VARIABLE) {
          value = Objects.requireNonNull(assigned.get(node.index()));
        } else if (isLinear(node) && reads(node).cardinality() > assigned.size()) {
          value = node.plus(change(node));
        } else {
          Expr[] args = new Expr[node.arity()];
          for (int i = 0; i < args.length; i++) {
            args[i] = value(node.arg(i));
          }
          value = node.withArgs(args);
        }
        values.put(node, value);
      }
      return value;
    }

    private boolean isLinear(Expr node) {
      return switch (node.op()) {
        case ADD, SUBTRACT, NEGATE -> true;
        case MULTIPLY -> stays(node.arg(0)) || stays(node.arg(1));
        case DIVIDE -> stays(node.arg(1));
        default -> false;
      };
    }

    private Expr linearChange(Expr node) {
      boolean scales = node.op() == Op.MULTIPLY || node.op() == Op.DIVIDE;
      Expr[] args = new Expr[node.arity()];
      for (int i = 0; i < args.length; i++) {
        args[i] = scales && stays(node.arg(i)) ? node.arg(i) : change(node.arg(i));
      }
      return node.withArgs(args);
    }

    private boolean stays(Expr node) {
      return !reads(node).intersects(variables);
    }
  }
}
