package io.tailsplit.internal.committor.routes;

/**
 * The states of one mode at one node, as normal laws around a centre, by the roots of their
 * covariances.
 *
 * @param usual that of the states that occur
 * @param wide one that takes in the states from which hits come
 */
record StateScatter(double[] centre, double[][] usual, double[][] wide) {}
