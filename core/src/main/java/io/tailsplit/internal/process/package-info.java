/** The model as the kernel simulates it: in good coordinates, with its boundaries analysed. */
@NullMarked
package io.tailsplit.internal.process;

import org.jspecify.annotations.NullMarked;
