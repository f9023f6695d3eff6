package io.tailsplit.internal.expectation;

import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.smc.resampling.Resampler;
import java.util.function.BooleanSupplier;

/**
 * {@code random-mesh-resampled}: after each point of their meshes the particles are resampled by
 * the magnitude of their weight times its likely next factor, and keep their sign.
 *
 * <p>A particle that has reached the end keeps its mass, and so its share of the places, as in
 * Doumbia, Oudjane and Warin (2017). Its payoff is banked, though, since resampling that would add
 * only noise.
 */
final class ResampledMeshes extends MeshEstimator {
  private final Resampler resampler;
  private final double[] masses;
  private Generation parents;
  private Generation children;
  private double payoffs;
  private double finishedMass;

  /**
   * The particles under way. One's signed weight is its mass times its weight for a unit of mass.
   */
  private final class Generation {
    final MeshPoint[] points = new MeshPoint[particles];
    final double[] weightPerMass = new double[particles];
    int size;
    double mass;

    /** The place of the next particle; most places are never needed. */
    MeshPoint vacancy() {
      if (points[size] == null) {
        points[size] = walk.newPoint();
      }
      return points[size];
    }
  }

  ResampledMeshes(MeshDesign design, Method.Resampling resampling, BooleanSupplier cancelled) {
    super(design, cancelled);
    resampler = new Resampler(resampling);
    masses = new double[particles];
    parents = new Generation();
    children = new Generation();
  }

  @Override
  double sumOfPayoffs() {
    payoffs = 0;
    finishedMass = 0;
    nextGeneration();
    parents.size = 0;
    MeshPoint start = parents.vacancy();
    for (int particle = 0; particle < particles; particle++) {
      walk.start(start);
      step(start, 1, 1);
    }
    while (children.size > 0 && Double.isFinite(children.mass)) {
      nextGeneration();
      double share = parents.mass / (parents.mass + finishedMass);
      int count = Math.max(1, (int) Math.ceil(particles * share));
      resampler.draw(masses, parents.size, count, random);
      for (int child = 0; child < count; child++) {
        int parent = resampler.parent(child);
        double mass = resampler.weight(child);
        step(parents.points[parent], mass * parents.weightPerMass[parent], mass);
      }
    }
    return children.size > 0 ? Double.NaN : payoffs;
  }

  private void nextGeneration() {
    Generation spent = parents;
    parents = children;
    children = spent;
    children.size = 0;
    children.mass = 0;
  }

  private void step(MeshPoint from, double weight, double mass) {
    double step = nextStep();
    if (from.time + step >= walk.end()) {
      payoffs += weight * walk.finish(from);
      finishedMass += mass;
      return;
    }
    MeshPoint to = children.vacancy();
    double next = weight * walk.advance(from, step, to);
    double potential = to.potential(walk.end());
    double nextMass = Math.abs(next) * potential;
    if (nextMass != 0) {
      masses[children.size] = nextMass;
      children.weightPerMass[children.size++] = Math.signum(next) / potential;
      children.mass += nextMass;
    }
  }
}
