/** The paths that hit the target, summed up so that they can be sorted into routes and compared. */
@NullMarked
package io.tailsplit.internal.ancestry;

import org.jspecify.annotations.NullMarked;
