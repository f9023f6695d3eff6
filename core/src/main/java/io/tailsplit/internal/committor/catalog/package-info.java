/** The one list of guides. */
@NullMarked
package io.tailsplit.internal.committor.catalog;

import org.jspecify.annotations.NullMarked;
