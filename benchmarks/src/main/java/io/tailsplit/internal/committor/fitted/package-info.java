/** Benchmarks of the fitted guide, which share its package to reach its parts. */
@NullMarked
package io.tailsplit.internal.committor.fitted;

import org.jspecify.annotations.NullMarked;
