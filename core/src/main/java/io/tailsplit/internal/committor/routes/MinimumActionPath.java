package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.scaled;

import java.util.List;

/**
 * A minimum-action path (Freidlin and Wentzell, 1984): the one with the least ½ Σ |noise|² that
 * reaches one part of the target at one node, from an earlier node at which the state is the usual
 * one.
 *
 * @param noise the draws of the state at the entry, then the standardised noise of each step
 * @param terms the chance of that hit, from each node from the entry to the hit
 * @param end the state at the hit
 * @param relevance the logarithm of the route's chance, once its mode is entered
 */
record MinimumActionPath(
    int entry, double[][] noise, List<MixtureTerm> terms, double[] end, double relevance) {
  MinimumActionPath from(int otherEntry) {
    return new MinimumActionPath(otherEntry, noise, terms, end, relevance);
  }

  MinimumActionPath undoubted() {
    List<MixtureTerm> believed =
        terms.stream()
            .map(term -> new MixtureTerm(term.logFactor(), term.margins(), MixtureTerm.Doubt.NONE))
            .toList();
    return new MinimumActionPath(entry, noise, believed, end, relevance);
  }

  MinimumActionPath scaled(double logarithm) {
    List<MixtureTerm> scaled = terms.stream().map(term -> term.scaled(logarithm)).toList();
    return new MinimumActionPath(entry, noise, scaled, end, relevance + logarithm);
  }

  int hit() {
    return entry + terms.size() - 1;
  }

  MixtureTerm at(int node) {
    return terms.get(node - entry);
  }
}
