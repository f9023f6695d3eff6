/** Resampling schemes and the effective sample size. */
@NullMarked
package io.tailsplit.internal.smc.resampling;

import org.jspecify.annotations.NullMarked;
