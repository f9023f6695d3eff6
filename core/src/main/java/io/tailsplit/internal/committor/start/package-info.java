/** The proposal for a path's start, and how a guide tunes it. */
@NullMarked
package io.tailsplit.internal.committor.start;

import org.jspecify.annotations.NullMarked;
