/** The routes guide: the chance of a hit as a sum of Gaussian look-aheads. */
@NullMarked
package io.tailsplit.internal.guide.routes;

import org.jspecify.annotations.NullMarked;
