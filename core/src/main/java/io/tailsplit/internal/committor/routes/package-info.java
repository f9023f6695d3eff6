/** The routes guide: the committor as a Gaussian mixture over minimum-action paths. */
@NullMarked
package io.tailsplit.internal.committor.routes;

import org.jspecify.annotations.NullMarked;
