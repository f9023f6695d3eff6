package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Faults;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries out switches and jumps, with their draws from the law that the proposal wants. */
final class Landings {
  private static final int CANDIDATES = GuidedDraws.CANDIDATES;
  private static final double NEGLIGIBLE_RATIO = 1e-9;

  private final Dynamics dynamics;
  private final RandomStream random;
  private final @Nullable GuideEvaluator evaluator;
  private final @Nullable ExplorerProposal explorerProposal;
  private final @Nullable LikelihoodScores scores;

  /** By mode and by position among its {@link Regime#changes}. */
  private final Landing[] @Nullable [] byMode;

  /** For each mode that has its landings, how many of them take draws. */
  private final int[] drawing;

  private final double[][] candidates;
  private final double[] ratios = new double[CANDIDATES];
  private final double[] chances = new double[CANDIDATES];

  private static final class Landing {
    final int position;
    final Change change;
    final Evaluator values;
    final double[] draws;
    final GuidedDraws guided;

    /** The variable that each of the values is assigned to. */
    final int[] variables;

    Landing(int position, Change change) {
      this.position = position;
      this.change = change;
      values = new Evaluator(change.values());
      draws = new double[Expr.draws(change.values())];
      guided = new GuidedDraws(draws.length);
      variables = change.set().stream().mapToInt(Assignment::variable).toArray();
    }
  }

  Landings(
      ProposalProcess proposal,
      @Nullable GuideEvaluator guide,
      @Nullable LikelihoodScores scores,
      RandomStream random) {
    this.scores = scores;
    dynamics = proposal.dynamics();
    this.random = random;
    evaluator = proposal.tilted() ? guide : null;
    explorerProposal = proposal.explorerProposal();
    drawing = new int[dynamics.modes()];
    byMode = new Landing[dynamics.modes()][];
    candidates = new double[dynamics.size() + 1][CANDIDATES];
  }

  /** Whether some transition of a mode is chosen among candidates, which is costly. */
  boolean drawsCandidates(Regime regime) {
    return evaluator != null
        && regime.transitions().stream().anyMatch(jump -> Expr.draws(jump.values()) > 0);
  }

  /**
   * Carries out the transition at this position in the point's mode, which was proposed at this
   * rate.
   */
  void ofTransition(int position, double proposedRate, ParticleState point) {
    Landing landing = landings(point.mode)[position];
    if (scores != null) {
      scores.before(position, point);
    }
    if (evaluator != null && landing.draws.length > 0) {
      jumpGuided(landing, point, evaluator);
    } else if (landing.variables.length > 0) {
      if (explorerProposal != null && landing.draws.length > 0) {
        point.factor *=
            explorerProposal.draw(landing.draws, proposedRate, drawing[point.mode], random);
      } else {
        random.normals(landing.draws, landing.draws.length);
      }
      double[] set = newValues(landing, point);
      for (int a = 0; a < set.length; a++) {
        point.state[landing.variables[a]] = set[a];
      }
    }
    point.mode = landing.change.to();
    if (scores != null) {
      scores.after(point);
    }
    point.jumped |= !(landing.change instanceof Guard guard && guard.reflects());
  }

  /** Carries out the guard at this position among the conditions of the point's mode. */
  void ofGuard(int position, ParticleState point) {
    ofTransition(
        dynamics.regime(point.mode).transitions().size() + position - Regime.FIRST_GUARD, 0, point);
  }

  private Landing[] landings(int mode) {
    Landing[] landings = byMode[mode];
    if (landings == null) {
      List<Change> changes = dynamics.regime(mode).changes();
      landings = new Landing[changes.size()];
      Arrays.setAll(landings, k -> new Landing(k, changes.get(k)));
      byMode[mode] = landings;
      drawing[mode] = (int) Arrays.stream(landings).filter(each -> each.draws.length > 0).count();
    }
    return landings;
  }

  /** Draws candidates far into the tails, and keeps one by its weight × its chance. */
  private void jumpGuided(Landing landing, ParticleState point, GuideEvaluator guide) {
    int count = listCandidates(landing, point);
    guide.logCommittors(landing.change.to(), candidates, count, chances);
    double highest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < count; c++) {
      highest = Math.max(highest, chances[c]);
    }
    double total = 0;
    for (int c = 0; c < count; c++) {
      chances[c] = Math.exp(Math.max(-300, chances[c] - highest));
      total += ratios[c] * chances[c];
    }
    int kept = 0;
    double pick = random.uniform() * total;
    while (kept < count - 1 && pick >= ratios[kept] * chances[kept]) {
      pick -= ratios[kept] * chances[kept];
      kept++;
    }
    point.factor *= total / CANDIDATES / chances[kept];
    for (int variable : landing.variables) {
      point.state[variable] = candidates[variable][kept];
    }
  }

  /** Returns their number. Neighbours that land alike, as under a discrete law, become one. */
  private int listCandidates(Landing landing, ParticleState point) {
    for (int i = 0; i < point.state.length; i++) {
      Arrays.fill(candidates[i], point.state[i]);
    }
    Arrays.fill(candidates[point.state.length], point.time);
    landing.guided.shuffle(random);
    int count = 0;
    for (int c = 0; c < CANDIDATES; c++) {
      double ratio = landing.guided.write(c, landing.draws);
      // So far out a uniform draw is 0 or 1 to rounding, which is not the model's fault.
      double[] set =
          ratio < NEGLIGIBLE_RATIO
              ? landing.values.at(point.time, point.state, landing.draws)
              : newValues(landing, point);
      boolean defined = true;
      for (double value : set) {
        defined &= Double.isFinite(value);
      }
      boolean repeats = count > 0;
      for (int a = 0; a < set.length; a++) {
        double[] column = candidates[landing.variables[a]];
        column[count] = defined ? set[a] : point.state[landing.variables[a]];
        repeats = repeats && column[count] == column[count - 1];
      }
      if (!repeats) {
        ratios[count++] = 0;
      }
      ratios[count - 1] += defined ? ratio : 0;
    }
    return count;
  }

  private double[] newValues(Landing landing, ParticleState point) {
    double[] set = landing.values.at(point.time, point.state, landing.draws);
    for (double value : set) {
      if (!Double.isFinite(value) && explorerProposal == null) {
        throw new Faults(dynamics, point.mode, point.time, point.state)
            .undefinedJump(landing.position);
      }
    }
    return set;
  }
}
