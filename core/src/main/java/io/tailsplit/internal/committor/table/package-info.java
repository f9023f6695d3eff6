/** The position guide: the backward equation, solved on one coordinate. */
@NullMarked
package io.tailsplit.internal.committor.table;

import org.jspecify.annotations.NullMarked;
