/** The lattice guide: the committor of a model that only jumps. */
@NullMarked
package io.tailsplit.internal.committor.lattice;

import org.jspecify.annotations.NullMarked;
