package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Dynamics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where the instances of a component have only modes and can be exchanged, the future depends only
 * on how many are in each mode (Kemeny and Snell, 1960). A lattice then has one state for those
 * counts, and one move for the like transitions of all the instances.
 */
final class Lumping {
  /**
   * The odd multipliers of SplitMix64 (Steele, Lea and Flood, 2014), which scatter a key's bits.
   */
  private static final long FIRST_MIXER = 0x9e3779b97f4a7c15L;

  private static final long SECOND_MIXER = 0xbf58476d1ce4e5b9L;

  /** For each variable, the sum that it goes into. One that is not lumped has a sum to itself. */
  private final int[] sums;

  private final int width;

  /** For each mode and transition, its move. */
  private final int[][] moves;

  Lumping(Dynamics dynamics) {
    List<Role> roles = dynamics.source().model().roles();
    Map<String, Boolean> lumped = new HashMap<>();
    sums =
        numbered(
            IntStream.range(0, dynamics.size())
                .mapToObj(
                    i ->
                        lumped.computeIfAbsent(
                                roles.get(i).component(), name -> isExchangeable(dynamics, name))
                            ? roles.get(i).inFirstInstance()
                            : roles.get(i))
                .toList());
    width = Arrays.stream(sums).max().orElse(-1) + 1;
    moves =
        dynamics.regimes().stream()
            .map(regime -> numbered(regime.transitions().stream().map(this::effect).toList()))
            .toArray(int[][]::new);
  }

  /** The move of each of a mode's transitions. */
  int[] moves(int mode) {
    return moves[mode];
  }

  /** How many moves a mode has. */
  int moveCount(int mode) {
    return Arrays.stream(moves[mode]).max().orElse(-1) + 1;
  }

  /** The key of a state. Two share one too rarely to matter, and would only blunt the guide. */
  long key(int mode, double[] values) {
    double[] totals = values;
    if (width < sums.length) {
      totals = new double[width];
      for (int i = 0; i < sums.length; i++) {
        totals[sums[i]] += values[i];
      }
    }
    long key = mode;
    for (double total : totals) {
      key = (key ^ Double.doubleToLongBits(total + 0.0)) * FIRST_MIXER;
      key = (key ^ (key >>> 32)) * SECOND_MIXER;
    }
    return key;
  }

  /** Equal for transitions that lead to the same counts. */
  private Object effect(Transition jump) {
    return List.of(
        jump.to(),
        jump.set().stream().map(set -> List.of(sums[set.variable()], set.value())).toList());
  }

  /** One swap and one rotation generate every order of the instances. */
  private static boolean isExchangeable(Dynamics dynamics, String component) {
    List<Role> roles = dynamics.source().model().roles();
    List<Role> own = roles.stream().filter(role -> role.component().equals(component)).toList();
    int count = own.stream().mapToInt(Role::instance).max().orElseThrow() + 1;
    return count > 1
        && own.stream().allMatch(role -> role.kind() == Role.Kind.MODE)
        && Symmetry.holds(dynamics, renumbering(roles, component, k -> k < 2 ? 1 - k : k))
        && Symmetry.holds(dynamics, renumbering(roles, component, k -> (k + 1) % count));
  }

  /** Where each variable goes when a component's instances are put in another order. */
  private static IntUnaryOperator renumbering(
      List<Role> roles, String component, IntUnaryOperator order) {
    Map<Role, Integer> indices =
        IntStream.range(0, roles.size()).boxed().collect(Collectors.toMap(roles::get, i -> i));
    return i -> {
      Role role = roles.get(i);
      Role moved = new Role(role.kind(), component, order.applyAsInt(role.instance()), role.name());
      return role.component().equals(component) ? indices.getOrDefault(moved, -1) : i;
    };
  }

  /** Numbers the distinct items in the order in which they first come. */
  private static int[] numbered(List<?> items) {
    Map<Object, Integer> numbers = new HashMap<>();
    return items.stream()
        .mapToInt(item -> numbers.computeIfAbsent(item, unused -> numbers.size()))
        .toArray();
  }
}
