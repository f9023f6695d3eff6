/** The pilot, which turns a scenario into a frozen plan. */
@NullMarked
package io.tailsplit.internal.adaptation;

import org.jspecify.annotations.NullMarked;
