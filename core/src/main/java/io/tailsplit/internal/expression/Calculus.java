package io.tailsplit.internal.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Symbolic derivatives. A kink takes the slope of one of its sides, and a step has slope 0. */
public final class Calculus {
  /** Keeps the slope of a distance at its centre 0 instead of NaN. */
  private static final double TINY = 1e-300;

  /** The relative step of the central differences that stand in for a Java function's slopes. */
  private static final double DIFFERENCE = 1e-6;

  private Calculus() {}

  /** The rate of change while time moves at {@code timeSpeed} and the state at {@code velocity}. */
  public static Expr along(Expr function, Expr timeSpeed, List<Expr> velocity) {
    return along(List.of(function), timeSpeed, velocity).get(0);
  }

  /** As the other {@code along}, for several functions. */
  public static List<Expr> along(List<Expr> functions, Expr timeSpeed, List<Expr> velocity) {
    Map<Expr, Expr> slopes = new HashMap<>();
    for (Expr node : Expr.nodes(functions)) {
      List<Expr> inner = new ArrayList<>();
      for (int i = 0; i < node.arity(); i++) {
        inner.add(Objects.requireNonNull(slopes.get(node.arg(i))));
      }
      Expr slope;
      if (node.op() == Op.TIME) {
        slope = timeSpeed;
      } else if (node.op() == Op.VARIABLE) {
        slope = velocity.get(node.index());
      } else {
        slope = inner.stream().allMatch(e -> e.is(0)) ? Expr.ZERO : chain(node, inner);
      }
      slopes.put(node, slope);
    }
    return functions.stream().map(f -> Objects.requireNonNull(slopes.get(f))).toList();
  }

  /** The partial derivatives of the functions by one of the state's variables. */
  public static List<Expr> partial(List<Expr> functions, int variable, int variables) {
    return along(functions, Expr.ZERO, SparseVector.of(variables, Map.of(variable, Expr.ONE)));
  }

  /** The partial derivatives by every variable. */
  public static List<Expr> gradient(Expr function, int variables) {
    Affine form = Affine.of(function);
    List<Integer> read =
        Expr.nodes(List.of(function)).stream()
            .filter(node -> node.op() == Op.VARIABLE && node.index() < variables)
            .map(Expr::index)
            .toList();
    List<Expr> slopes =
        form == null
            ? alongEach(function, read.stream().map(i -> Map.of(i, Expr.ONE)).toList())
            : read.stream().map(i -> Expr.constant(form.slope(i))).toList();
    Map<Integer, Expr> gradient = new HashMap<>();
    read.forEach(i -> gradient.put(i, slopes.get(gradient.size())));
    return SparseVector.of(variables, gradient);
  }

  /**
   * The gradient by reverse accumulation, which is at most a few times as large as the function
   * however many variables that has. It can be NaN where a branch that is not taken is undefined.
   */
  public static List<Expr> reverseGradient(Expr function, int variables) {
    Map<Expr, List<Expr>> shares = new HashMap<>(Map.of(function, List.of(Expr.ONE)));
    Map<Integer, Expr> gradient = new HashMap<>();
    List<Expr> nodes = Expr.nodes(List.of(function));
    for (int n = nodes.size() - 1; n >= 0; n--) {
      Expr node = nodes.get(n);
      Expr adjoint = Expr.sum(shares.getOrDefault(node, List.of()));
      if (node.op() == Op.VARIABLE && node.index() < variables) {
        gradient.put(node.index(), adjoint);
      }
      for (int i = 0; i < node.arity() && !adjoint.is(0); i++) {
        List<Expr> inner = new ArrayList<>(Collections.nCopies(node.arity(), Expr.ZERO));
        inner.set(i, adjoint);
        if (!node.arg(i).isConstant()) {
          shares.computeIfAbsent(node.arg(i), unused -> new ArrayList<>()).add(chain(node, inner));
        }
      }
    }
    return SparseVector.of(variables, gradient);
  }

  /**
   * The rate of change along each of many velocities, which give the speeds of a few variables.
   * Each visits only the nodes that those variables reach, so a sum over instances stays cheap.
   */
  public static List<Expr> alongEach(Expr function, List<Map<Integer, Expr>> velocities) {
    List<Expr> nodes = Expr.nodes(List.of(function));
    Map<Expr, List<Integer>> users = new HashMap<>();
    for (int n = 0; n < nodes.size(); n++) {
      for (int i = 0; i < nodes.get(n).arity(); i++) {
        users.computeIfAbsent(nodes.get(n).arg(i), unused -> new ArrayList<>()).add(n);
      }
    }
    List<Expr> rates = new ArrayList<>();
    for (Map<Integer, Expr> velocity : velocities) {
      Map<Expr, Expr> slopes = new HashMap<>();
      velocity.forEach((variable, speed) -> slopes.put(Expr.variable(variable), speed));
      TreeSet<Integer> open = new TreeSet<>();
      slopes.keySet().forEach(leaf -> open.addAll(users.getOrDefault(leaf, List.of())));
      for (Integer next = open.pollFirst(); next != null; next = open.pollFirst()) {
        Expr node = nodes.get(next);
        List<Expr> inner =
            IntStream.range(0, node.arity())
                .mapToObj(i -> slopes.getOrDefault(node.arg(i), Expr.ZERO))
                .toList();
        if (!inner.stream().allMatch(slope -> slope.is(0))) {
          slopes.put(node, chain(node, inner));
          open.addAll(users.getOrDefault(node, List.of()));
        }
      }
      rates.add(slopes.getOrDefault(function, Expr.ZERO));
    }
    return rates;
  }

  private static Expr chain(Expr node, List<Expr> inner) {
    Expr a = node.arg(0);
    Expr da = inner.get(0);
    Expr b = node.arg(Math.min(1, node.arity() - 1));
    Expr db = inner.get(Math.min(1, node.arity() - 1));
    return switch (node.op()) {
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> da.times(b).plus(a.times(db));
      case DIVIDE -> da.minus(node.times(db)).over(b);
      case POWER ->
          da.times(b.times(a.plus(TINY).apply(Op.POWER, b.plus(-1))))
              .plus(db.times(node.times(a.apply(Op.LOG))));
      case NEGATE -> da.apply(Op.NEGATE);
      case SQRT -> da.over(node.plus(TINY)).times(0.5);
      case EXP -> da.times(node);
      case EXPM1 -> da.times(node.plus(1));
      case LOG -> da.over(a);
      case ABS -> a.apply(Op.LESS, Expr.ZERO).apply(Op.IF, da.apply(Op.NEGATE), da);
      case MIN, LESSER -> a.apply(Op.LESS, b).apply(Op.IF, da, db);
      case MAX -> a.apply(Op.LESS, b).apply(Op.IF, db, da);
      case SIN -> da.times(a.apply(Op.COS));
      case COS -> da.times(a.apply(Op.SIN)).apply(Op.NEGATE);
      case TAN -> da.times(node.times(node).plus(1));
      case TANH -> da.times(Expr.ONE.minus(node.times(node)));
      case ATAN2 -> b.times(da).minus(a.times(db)).over(a.times(a).plus(b.times(b)).plus(TINY));
      case HYPOT -> a.times(da).plus(b.times(db)).over(node.plus(TINY));
      case IF -> a.apply(Op.IF, db, inner.get(2));
      case OTHERWISE -> da.apply(Op.OTHERWISE, db);
      case ASIN -> da.over(Expr.ONE.minus(a.times(a)).plus(TINY).apply(Op.SQRT));
      case ACOS -> da.over(Expr.ONE.minus(a.times(a)).plus(TINY).apply(Op.SQRT)).times(-1);
      case ATAN -> da.over(a.times(a).plus(1));
      case SINH -> da.times(a.apply(Op.COSH));
      case COSH -> da.times(a.apply(Op.SINH));
      case LOG10 -> da.over(a.times(Math.log(10)));
      case LOG1P -> da.over(a.plus(1));
      case ERF -> da.times(a.times(a).times(-1).apply(Op.EXP)).times(2 / Math.sqrt(Math.PI));
      case ERFC -> da.times(a.times(a).times(-1).apply(Op.EXP)).times(-2 / Math.sqrt(Math.PI));
      case NORMCDF -> da.times(a.times(a).times(-0.5).plus(-Laws.LOG_ROOT_TWO_PI).apply(Op.EXP));
      case FLAG, FLOOR, LESS, AT_MOST, AND, OR, NOT -> Expr.ZERO;
      default -> byDifferences(node, inner);
    };
  }

  private static Expr byDifferences(Expr node, List<Expr> inner) {
    List<Expr> terms = new ArrayList<>();
    for (int i = 0; i < node.arity(); i++) {
      if (!inner.get(i).is(0)) {
        Expr step = node.arg(i).apply(Op.ABS).plus(1e-3).times(DIFFERENCE);
        Expr rise = shifted(node, i, step).minus(shifted(node, i, step.apply(Op.NEGATE)));
        terms.add(inner.get(i).times(rise.over(step.times(2))));
      }
    }
    return Expr.sum(terms);
  }

  private static Expr shifted(Expr node, int position, Expr step) {
    Expr[] args = new Expr[node.arity()];
    for (int i = 0; i < args.length; i++) {
      args[i] = i == position ? node.arg(i).plus(step) : node.arg(i);
    }
    return node.withArgs(args);
  }
}
