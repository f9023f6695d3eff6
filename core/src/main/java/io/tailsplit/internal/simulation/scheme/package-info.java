/** The integration schemes, each with its weak order. */
@NullMarked
package io.tailsplit.internal.simulation.scheme;

import org.jspecify.annotations.NullMarked;
