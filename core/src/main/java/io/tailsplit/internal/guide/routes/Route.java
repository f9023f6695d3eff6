package io.tailsplit.internal.guide.routes;

import static io.tailsplit.internal.dynamics.Matrices.scaled;

import java.util.List;

/**
 * A minimum-action path (Freidlin and Wentzell, 1984): the one with the least ½ Σ |noise|² that reaches one part of the target at one node, from an earlier node at which the state is the usual one.
 *
 * @param noise the draws of the state at the entry, then the standardised noise of each step
 * @param terms the chance of that hit, from each node from the entry to the hit
 * @param end the state at the hit
 * @param relevance the logarithm of the route's chance, once its mode is entered
 */
record Route(int entry, double[][] noise, List<Term> terms, double[] end, double relevance) {
  Route from(int otherEntry) {
    return new Route(otherEntry, noise, terms, end, relevance);
  }

  Route undoubted() {
    List<Term> believed =
        terms.stream()
            .map(term -> new Term(term.logFactor(), term.margins(), Term.Doubt.NONE))
            .toList();
    return new Route(entry, noise, believed, end, relevance);
  }

  Route scaled(double logarithm) {
    List<Term> scaled = terms.stream().map(term -> term.scaled(logarithm)).toList();
    return new Route(entry, noise, scaled, end, relevance + logarithm);
  }

  int hit() {
    return entry + terms.size() - 1;
  }

  Term at(int node) {
    return terms.get(node - entry);
  }
}
