/**
 * Random scenarios with known answers. Their truths come from a backward equation, which shares
 * only the reader of scenarios with the engine.
 */
@NullMarked
package io.tailsplit.benchmarks.generated;

import org.jspecify.annotations.NullMarked;
