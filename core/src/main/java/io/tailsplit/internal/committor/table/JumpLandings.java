package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.List;

/** Where one transition lands from each node. It is read at every slice, so it is kept flat. */
final class JumpLandings {
  /** The state of a landing that ends the path. */
  private static final int ENDED = -1;

  private final int modes;

  /** The landings of a node run from its entry to the next. */
  private final int[] firsts;

  private final double[] rates;

  /** The state at the start of the cell that each lands in. */
  private final int[] states;

  /** How far into that cell each lands, or else what its end is worth. */
  private final double[] parts;

  /**
   * Finds the landings on the grid.
   *
   * @param cells by mode, then by node
   * @param rewards the worth of a hit in each mode
   */
  JumpLandings(Grid grid, Cell[][] cells, int mode, int transition, double[] rewards) {
    modes = cells.length;
    Cell[] row = cells[mode];
    firsts = new int[row.length + 1];
    List<Cell.Landing> moves = new ArrayList<>();
    for (int node = 0; node < row.length; node++) {
      for (Cell.Landing move : row[node].landings()) {
        if (move.transition() == transition) {
          moves.add(move);
        }
      }
      firsts[node + 1] = moves.size();
    }
    rates = new double[moves.size()];
    states = new int[rates.length];
    parts = new double[rates.length];
    for (int k = 0; k < rates.length; k++) {
      Cell.Landing move = moves.get(k);
      rates[k] = move.rate();
      if (move.fate() == Fate.ALIVE) {
        int cell = grid.cell(move.landing());
        states[k] = cell * modes + move.mode();
        parts[k] = grid.part(cell, move.landing());
      } else {
        states[k] = ENDED;
        parts[k] = move.fate() == Fate.HIT ? rewards[move.mode()] : 0;
      }
    }
  }

  /** The mean chance just after the transition, or NaN if it cannot happen at this node. */
  double meanFrom(int node, double[] committor) {
    double sum = 0;
    double total = 0;
    for (int k = firsts[node]; k < firsts[node + 1]; k++) {
      int state = states[k];
      double part = parts[k];
      double chance =
          state == ENDED ? part : (1 - part) * committor[state] + part * committor[state + modes];
      total += rates[k];
      sum += rates[k] * chance;
    }
    return sum / total;
  }
}
