/** Moves batches of particles until each hits, dies, passes a level or runs out of time. */
@NullMarked
package io.tailsplit.internal.simulation;

import org.jspecify.annotations.NullMarked;
