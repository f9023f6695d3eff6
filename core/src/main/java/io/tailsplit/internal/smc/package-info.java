/**
 * The particle systems of sequential Monte Carlo. Each replica is exactly unbiased for the chain
 * that the kernel simulates.
 */
@NullMarked
package io.tailsplit.internal.smc;

import org.jspecify.annotations.NullMarked;
