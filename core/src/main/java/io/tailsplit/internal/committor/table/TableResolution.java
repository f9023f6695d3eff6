package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.process.Dynamics;

/**
 * How finely a table is solved. A deeper tail needs more nodes and steps, since the committor falls
 * by one e-fold in each of them, and the budgets keep a solve to about half a second.
 */
record TableResolution(Dynamics dynamics, PilotSample pilotSample) {
  /** The arithmetic of one solve, which is about half a second. */
  private static final double MOST_OPERATIONS = 3e8;

  /** The entries of the table, which keeps it within a few megabytes. */
  private static final int MOST_ENTRIES = 1 << 20;

  /** A lone variable's table is exact but for its grid, so a finer one pays. */
  private static final double EXACT_NODES = 320;

  /** The nodes of such a table for each e-fold of rarity, where that gives more. */
  private static final double EXACT_NODES_PER_E_FOLD = 8;

  /** A projection has an error of its own, so a finer grid would not help it. */
  private static final double PROJECTED_NODES = 160;

  /** The nodes of a projection for each e-fold of rarity, where that gives more. */
  private static final double PROJECTED_NODES_PER_E_FOLD = 5;

  /** Fewer nodes would not resolve any committor. */
  private static final double FEWEST_NODES = 48;

  /** The most nodes of all modes together. */
  private static final double MOST_STATES = 8000;

  /** Jumps widen the band of the linear system, so fewer nodes can be afforded. */
  private static final double MOST_STATES_WITH_JUMPS = 1200;

  /** Over so many time constants, the law of what the coordinate hides has settled. */
  private static final double SETTLING_TIMES = 40;

  /** The periods of time that get coefficients of their own, for a lone variable. */
  private static final int EXACT_PERIODS = 64;

  /** The periods of a projection, which has too few of the pilot's states to fill more. */
  private static final int PROJECTED_PERIODS = 8;

  /** Allocation makes even the simplest cell cost this many operations. */
  private static final int CHEAPEST_CELL = 1000;

  /** The pilot's states that are averaged at a node, if there is one period. */
  private static final int STATES_IN_ONE_PERIOD = 24;

  /** Several periods average among themselves, so each needs fewer states. */
  private static final int STATES_IN_EACH_PERIOD = 4;

  /** The stored times, unless the rarity calls for more. */
  private static final int SLICES = 96;

  /** The stored times of a rough table. */
  private static final int ROUGH_SLICES = 32;

  /** The stored times where the table has room for no more. */
  private static final int FEWEST_SLICES = 8;

  /** The operations of a state in a step, beside those of its band. */
  private static final int STATE_OPERATIONS = 8;

  /** The error in time grows quickly with the rarity, so the steps go as its square from here. */
  private static final double SHALLOW = 24;

  /** The fewest implicit steps for each e-fold of rarity. */
  private static final double FEWEST_STEPS_PER_E_FOLD = 6;

  int nodes(boolean jumps) {
    double wanted =
        Math.max(
            isExact() && !pilotSample.isRough() ? EXACT_NODES : PROJECTED_NODES,
            (isExact() ? EXACT_NODES_PER_E_FOLD : PROJECTED_NODES_PER_E_FOLD)
                * pilotSample.rarity());
    double affordable = (jumps ? MOST_STATES_WITH_JUMPS : MOST_STATES) / dynamics.modes();
    return (int) Math.max(FEWEST_NODES, Math.min(wanted, affordable));
  }

  /** How many cells of this cost each node can have. They get half of the budget. */
  double cellsPerNode(int cellOperations, int nodes) {
    double budget = pilotSample.effort() * MOST_OPERATIONS / 2;
    return budget / Math.max(CHEAPEST_CELL, cellOperations) / (nodes * dynamics.modes());
  }

  /** The even periods, each of which is to average at least two cells at a node. */
  int periods(double cellsPerNode) {
    boolean changing = dynamics.dependsOnTime();
    boolean settled =
        pilotSample.span() * pilotSample.relaxationRate() > SETTLING_TIMES || !isTimed();
    int most =
        isExact() ? changing ? EXACT_PERIODS : 1 : settled && !changing ? 1 : PROJECTED_PERIODS;
    return (int) Math.max(1, Math.min(most, cellsPerNode / 2));
  }

  int statesPerNode(double cellsPerNode, int periods) {
    int most = periods == 1 ? STATES_IN_ONE_PERIOD : STATES_IN_EACH_PERIOD;
    return (int) Math.max(1, Math.min(most, cellsPerNode / periods));
  }

  int slices(int entriesPerSlice) {
    int wanted =
        (int) Math.max(pilotSample.isRough() ? ROUGH_SLICES : SLICES, pilotSample.rarity());
    return isTimed()
        ? Math.max(FEWEST_SLICES, Math.min(wanted, MOST_ENTRIES / entriesPerSlice))
        : 1;
  }

  /** The implicit steps in a slice, for a linear system of this size and band. */
  int stepsPerSlice(int slices, int states, int band) {
    double affordable = MOST_OPERATIONS / states / (band + STATE_OPERATIONS);
    double accurate =
        Math.max(FEWEST_STEPS_PER_E_FOLD, pilotSample.rarity() / 2)
            * Math.max(SHALLOW, pilotSample.rarity())
            / (pilotSample.isRough() ? 2 : 1);
    return (int) Math.ceil(Math.min(affordable, accurate) / slices);
  }

  /** Whether the committor depends on the time. */
  boolean isTimed() {
    return dynamics.hasHorizon() || dynamics.dependsOnTime();
  }

  private boolean isExact() {
    return dynamics.size() == 1;
  }
}
