/** Threads, and the CPU time that they use. */
@NullMarked
package io.tailsplit.internal.threads;

import org.jspecify.annotations.NullMarked;
