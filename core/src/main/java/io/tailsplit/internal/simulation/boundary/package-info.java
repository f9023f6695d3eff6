/** First passages within a time step. */
@NullMarked
package io.tailsplit.internal.simulation.boundary;

import org.jspecify.annotations.NullMarked;
