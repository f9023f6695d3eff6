package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.process.Regime;
import java.util.List;

/**
 * Follows a solution that blows up, once its numbers overflow. From there on it takes no time to
 * speak of, so the path meets whatever lies further along its drift.
 */
final class Explosion {
  private static final int HALVINGS = 50;

  private final Evaluator drift;
  private final Evaluator ends;
  private final double instant;

  /** An explosion doubles a variable within this instant. */
  Explosion(Regime regime, double instant) {
    this.instant = instant;
    drift = new Evaluator(regime.drift());
    ends = new Evaluator(List.of(regime.target(), regime.kill()));
  }

  /** Moves the point to the target or the kill set, if it explodes into one; else it is alive. */
  Fate follow(ParticleState point) {
    double[] from = point.state.clone();
    double[] way = drift.at(point.time, from).clone();
    for (int i = 0; i < way.length; i++) {
      way[i] = Math.abs(way[i]) * instant > Math.abs(from[i]) ? Math.copySign(from[i], way[i]) : 0;
    }
    double far = 1;
    while (fateAt(point, from, way, far) == Fate.ALIVE && Double.isFinite(2 * far)) {
      far *= 2;
    }
    double near = 0;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = near + (far - near) / 2;
      boolean alive = fateAt(point, from, way, middle) == Fate.ALIVE;
      near = alive ? middle : near;
      far = alive ? far : middle;
    }
    Fate fate = fateAt(point, from, way, far);
    return fate == Fate.ALIVE ? fateAt(point, from, way, 0) : fate;
  }

  private Fate fateAt(ParticleState point, double[] from, double[] way, double distance) {
    for (int i = 0; i < from.length; i++) {
      point.state[i] = from[i] + distance * way[i];
    }
    double[] met = ends.at(point.time, point.state);
    return met[0] > 0 ? Fate.HIT : met[1] > 0 ? Fate.DEAD : Fate.ALIVE;
  }
}
