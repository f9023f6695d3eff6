/** Approximations of the committor, the probability of a hit from any time, state and mode. */
@NullMarked
package io.tailsplit.internal.committor;

import org.jspecify.annotations.NullMarked;
