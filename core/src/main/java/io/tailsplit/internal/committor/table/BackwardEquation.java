package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.simulation.Fate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One implicit step of the Kolmogorov backward equation for the committor h, on nodes × modes:
 * ∂h/∂t + b h′ + ½ σ² h″ + Σ λ (h(after the transition) − h) = 0. The drift is fitted exponentially
 * (Scharfetter and Gummel, 1969), so no rate is negative.
 */
final class BackwardEquation {

  /** Beyond this Péclet number the exponential would overflow, and the flow is all drift. */
  private static final double LARGEST_PECLET = 500;

  /** Under this one it is all diffusion, and the formula would be 0 / 0. */
  private static final double SMALLEST_PECLET = 1e-8;

  private final Grid grid;
  private final Cell[][] cells;
  private final double[] rewards;
  private final double discount;
  private final boolean absorbing;
  private final BandedChain chain;
  private final double[] sources;
  private final double[] memory;
  private final double[] partway;
  private final Map<List<Integer>, JumpLandings> landings = new HashMap<>();

  /**
   * Assembles the step.
   *
   * @param cells by mode, then by node
   * @param discount one over the length of the step
   * @param absorbing whether the target and the kill set act during the step
   * @param open whether paths that drift off the grid are lost, rather than held at its edge
   */
  BackwardEquation(
      Grid grid,
      Cell[][] cells,
      double[] rewards,
      double discount,
      boolean absorbing,
      boolean open) {
    this.grid = grid;
    this.cells = cells;
    this.rewards = rewards;
    this.discount = discount;
    this.absorbing = absorbing;
    int[] band = band(grid, cells);
    sources = new double[grid.size() * cells.length];
    memory = new double[sources.length];
    partway = new double[sources.length];
    chain = new BandedChain(sources.length, band[0], band[1]);
    for (int node = 0; node < grid.size(); node++) {
      for (int mode = 0; mode < cells.length; mode++) {
        assemble(node, mode, open);
      }
    }
    chain.factor();
  }

  /** How far a state reaches down and up in the numbering. */
  static int[] band(Grid grid, Cell[][] cells) {
    int modes = cells.length;
    int[] band = {modes, modes};
    for (int mode = 0; mode < modes; mode++) {
      for (int node = 0; node < grid.size(); node++) {
        for (Cell.Landing move : cells[mode][node].landings()) {
          if (move.fate() == Fate.ALIVE) {
            int reach = (grid.cell(move.landing()) - node) * modes + move.mode() - mode;
            band[0] = Math.max(band[0], -reach);
            band[1] = Math.max(band[1], reach + modes);
          }
        }
      }
    }
    return band;
  }

  /**
   * Steps the committor back in time: this part of the way implicitly, the rest by extrapolation.
   */
  void step(double[] committor, double implicit) {
    for (int k = 0; k < committor.length; k++) {
      partway[k] = sources[k] + memory[k] * committor[k];
    }
    chain.solve(partway);
    double beyond = 1 / implicit - 1;
    for (int k = 0; k < committor.length; k++) {
      double whole =
          memory[k] == 0 ? partway[k] : partway[k] + beyond * (partway[k] - committor[k]);
      // Extrapolation must not make a tiny value negative.
      committor[k] = whole > partway[k] / 2 ? whole : partway[k] / 2;
    }
  }

  /** Applies the target and the kill set once, as on a monitoring date. */
  void monitor(double[] committor) {
    for (int k = 0; k < committor.length; k++) {
      Cell cell = cells[k % cells.length][k / cells.length];
      double share = cell.inTarget();
      committor[k] =
          cell.fate() == Fate.DEAD
              ? 0
              : share * rewards[k % cells.length] + (1 - share) * committor[k];
    }
  }

  /** Where one of a mode's transitions lands from each node. */
  JumpLandings landings(int mode, int transition) {
    return landings.computeIfAbsent(
        List.of(mode, transition),
        unused -> new JumpLandings(grid, cells, mode, transition, rewards));
  }

  private double worth(Fate fate, int mode) {
    return fate == Fate.HIT ? rewards[mode] : 0;
  }

  private void assemble(int node, int mode, boolean open) {
    Cell cell = cells[mode][node];
    int modes = cells.length;
    int state = node * modes + mode;
    if (absorbing && cell.fate() != Fate.ALIVE) {
      chain.leak(state, 1);
      sources[state] = worth(cell.fate(), mode);
      return;
    }
    chain.leak(state, discount);
    memory[state] = discount;
    double left = grid.width(Math.max(0, node - 1));
    double right = grid.width(Math.min(grid.size() - 2, node));
    for (int side = -1; side <= 1; side += 2) {
      double rate = flow(side * cell.drift(), cell.variance(), side < 0 ? left : right);
      rate /= (left + right) / 2;
      if (node + side >= 0 && node + side < grid.size()) {
        chain.connect(state, state + side * modes, rate);
      } else if (open) {
        chain.leak(state, Math.max(0, side * cell.drift()) / left);
      }
    }
    for (Cell.Landing move : cell.landings()) {
      if (move.fate() == Fate.ALIVE) {
        int landing = grid.cell(move.landing());
        double part = grid.part(landing, move.landing());
        chain.connect(state, landing * modes + move.mode(), move.rate() * (1 - part));
        chain.connect(state, (landing + 1) * modes + move.mode(), move.rate() * part);
      } else {
        chain.leak(state, move.rate());
        sources[state] += move.rate() * worth(move.fate(), move.mode());
      }
    }
  }

  private static double flow(double drift, double variance, double width) {
    double peclet = 2 * drift * width / variance;
    if (!(Math.abs(peclet) < LARGEST_PECLET)) {
      return Math.max(0, drift);
    }
    return Math.abs(peclet) < SMALLEST_PECLET
        ? variance / (2 * width)
        : -drift / Functions.expm1(-peclet);
  }
}
