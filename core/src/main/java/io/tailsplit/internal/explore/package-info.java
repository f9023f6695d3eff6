/** The explorer's way of sharing particles among all the tails of a model's state. */
@NullMarked
package io.tailsplit.internal.explore;

import org.jspecify.annotations.NullMarked;
