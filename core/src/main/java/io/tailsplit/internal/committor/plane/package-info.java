/** The plane guide: the committor on a grid of two coordinates. */
@NullMarked
package io.tailsplit.internal.committor.plane;

import org.jspecify.annotations.NullMarked;
