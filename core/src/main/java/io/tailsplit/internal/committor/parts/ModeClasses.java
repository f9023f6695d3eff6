package io.tailsplit.internal.committor.parts;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.AncestryNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The joint modes that a {@link Subsystem} can reach, as the modes of a small process. If they are
 * too many, the instances of a component are taken to be alike, and a class is the count of them in
 * each mode. That need not be true: it only shapes a guide.
 */
final class ModeClasses {
  /** The cost of a table grows as the cube of its modes, and these take about half a second. */
  private static final int MOST_JOINT_MODES = 36;

  /** Classes are the last resort, so they may take a few times as long. */
  private static final int MOST_CLASSES = 96;

  /** Keys are sums of whole numbers below this, so they are exact and almost never collide. */
  private static final long KEY_RANGE = 1L << 36;

  /** The values that each draw of the start is tried at, out to a chance of about 1e-17. */
  private static final double[] TRIED_DRAWS = {-8.5, -5, -3, -2, -1, 1, 2, 3, 5, 8.5};

  /** What each unit of each mode variable adds to the key of a class, and last that of the mode. */
  final double[] weights;

  /** The position of each class, by its key. */
  final Map<Double, Integer> positions = new LinkedHashMap<>();

  final List<Regime> regimes = new ArrayList<>();

  /** For each class and each transition of its regime in the subsystem, its own like one, or −1. */
  final List<int[]> transitions = new ArrayList<>();

  private final Subsystem system;
  private final int most;
  private final List<Member> members = new ArrayList<>();
  private boolean overflowed;
  private boolean unsuited;

  /** One joint mode of a class. */
  private record Member(int regime, double[] values) {}

  private ModeClasses(Subsystem system, List<?> kinds, int most, List<AncestryNode> samples) {
    this.system = system;
    this.most = most;
    SplittableRandom scatter = new SplittableRandom(0);
    Map<Object, Double> byKind = new HashMap<>();
    weights =
        Stream.concat(kinds.stream(), Stream.of("mode"))
            .mapToDouble(
                kind ->
                    byKind.computeIfAbsent(kind, unused -> (double) scatter.nextLong(1, KEY_RANGE)))
            .toArray();
    for (int m = 0; m < system.regimes.size(); m++) {
      double[] centre = system.regimes.get(m).centre();
      if (system.regimes.get(m).mode().probability() > 0) {
        position(m, Arrays.copyOfRange(centre, system.variables.length, centre.length));
      }
    }
    closeUnderChanges();
    // Random starts can reach modes that no change does.
    samples.forEach(sample -> position(system.regimeOf(sample.mode), valuesIn(sample.state)));
    closeUnderChanges();
    IntStream.range(0, system.regimes.size()).forEach(this::addRareStarts);
    closeUnderChanges();
  }

  /** Null if the mode variables are too many, or are set by the other variables. */
  static @Nullable ModeClasses of(Subsystem system, List<Role> roles, List<AncestryNode> samples) {
    ModeClasses joint =
        new ModeClasses(
            system,
            IntStream.range(0, system.modeVariables.length).boxed().toList(),
            MOST_JOINT_MODES,
            samples);
    if (joint.overflowed) {
      Set<String> moving =
          Arrays.stream(system.variables)
              .mapToObj(i -> roles.get(i).component())
              .collect(Collectors.toSet());
      List<Role> kinds =
          Arrays.stream(system.modeVariables)
              .mapToObj(roles::get)
              .map(role -> moving.contains(role.component()) ? role : role.inFirstInstance())
              .toList();
      joint = new ModeClasses(system, kinds, MOST_CLASSES, samples);
      joint.unsuited |= joint.overflowed && kinds.stream().distinct().count() == kinds.size();
    }
    return joint.unsuited ? null : joint;
  }

  /** The class of a point of the whole system. */
  int classOf(AncestryNode point) {
    return positions.getOrDefault(
        key(system.regimeOf(point.mode), valuesIn(point.state)), regimes.size() - 1);
  }

  private double[] valuesIn(double[] state) {
    return Arrays.stream(system.modeVariables).mapToDouble(i -> state[i]).toArray();
  }

  private double key(int regime, double[] values) {
    double key = regime * weights[values.length];
    for (int k = 0; k < values.length; k++) {
      key += weights[k] * values[k];
    }
    return key;
  }

  /** The position of a joint mode's class, or −1 if there is no room for it. */
  private int position(int regime, double[] values) {
    double key = key(regime, values);
    if (!positions.containsKey(key) && members.size() < most) {
      positions.put(key, members.size());
      members.add(new Member(regime, values));
    }
    overflowed |= !positions.containsKey(key);
    return positions.getOrDefault(key, -1);
  }

  /** A start that is too rare for any sample to show may still carry most of the hits. */
  private void addRareStarts(int regime) {
    Model.Mode mode = system.regimes.get(regime).mode();
    List<Expr> starts = mode.initial().subList(system.variables.length, mode.initial().size());
    if (mode.probability() == 0 || Expr.draws(starts) == 0) {
      return;
    }
    Evaluator values = new Evaluator(starts);
    List<double[]> found = new ArrayList<>(List.of(new double[Expr.draws(starts)]));
    Set<Double> keys = new HashSet<>();
    for (Expr draw : Expr.nodes(starts).stream().filter(node -> node.op() == Op.DRAW).toList()) {
      for (double[] before : overflowed ? List.<double[]>of() : List.copyOf(found)) {
        for (double tried : TRIED_DRAWS) {
          double[] draws = before.clone();
          draws[draw.index()] = tried;
          double[] start = values.at(0, draws, draws).clone();
          if (position(regime, start) >= 0 && keys.add(key(regime, start))) {
            found.add(draws);
          }
        }
      }
    }
  }

  private void closeUnderChanges() {
    while (regimes.size() < members.size()) {
      add(members.get(regimes.size()));
    }
  }

  private void add(Member member) {
    int size = system.variables.length;
    List<Expr> state = new ArrayList<>(Expr.variables(size));
    Arrays.stream(member.values).forEach(value -> state.add(Expr.constant(value)));
    Regime general = system.regimes.get(member.regime);
    Regime fixed = general.map(all -> Expr.substitute(all, Expr.TIME, state));
    boolean ends = fixed.target().is(1) || fixed.kill().is(1);
    List<Guard> guards = new ArrayList<>();
    for (Guard guard : fixed.guards()) {
      int to = ends || guard.condition().is(0) ? -1 : landing(member, guard);
      if (to >= 0) {
        guards.add(new Guard(guard.place(), guard.condition(), to, moves(guard), guard.push()));
        ends = guard.condition().is(1);
      }
    }
    Map<Object, Transition> merged = new LinkedHashMap<>();
    for (int k = 0; k < fixed.transitions().size() && !ends; k++) {
      Transition jump = fixed.transitions().get(k);
      int to = jump.rate().is(0) ? -1 : landing(member, jump);
      if (to >= 0) {
        merged.merge(
            likeness(general.transitions().get(k)),
            new Transition(jump.place(), jump.rate(), to, moves(jump)),
            (a, b) -> a.with(a.rate().plus(b.rate()), a.set()));
      }
    }
    List<Object> order = List.copyOf(merged.keySet());
    transitions.add(
        general.transitions().stream().mapToInt(jump -> order.indexOf(likeness(jump))).toArray());
    Model.Mode mode = fixed.mode();
    // A state is never empty, so a subsystem of modes alone gets a variable that stays at 0.
    regimes.add(
        new Regime(
            new Model.Mode(
                mode.name(),
                regimes.isEmpty() ? 1 : 0,
                size == 0 ? List.of(Expr.ZERO) : List.copyOf(mode.initial().subList(0, size)),
                size == 0 ? List.of(Expr.ZERO) : List.copyOf(mode.drift().subList(0, size)),
                size == 0 ? List.of(List.of()) : List.copyOf(mode.diffusion().subList(0, size)),
                List.copyOf(merged.values()),
                guards),
            fixed.target(),
            fixed.kill(),
            List.of(),
            List.of()));
  }

  /** Equal for the same change of two instances that are taken to be alike. */
  private Object likeness(Change change) {
    int size = system.variables.length;
    return List.of(
        change.to(),
        change.set().stream()
            .map(
                set ->
                    List.of(
                        set.variable() < size ? set.variable() : weights[set.variable() - size],
                        set.value()))
            .toList());
  }

  private int landing(Member from, Change change) {
    double[] values = from.values.clone();
    for (Assignment set : change.set()) {
      if (set.variable() >= system.variables.length) {
        unsuited |= !set.value().isConstant();
        values[set.variable() - system.variables.length] = set.value().value();
      }
    }
    return position(change.to(), values);
  }

  private List<Assignment> moves(Change change) {
    return change.set().stream().filter(set -> set.variable() < system.variables.length).toList();
  }
}
