/** A guide for any model: a small neural network, fitted to the pilot's own particle systems. */
@NullMarked
package io.tailsplit.internal.committor.fitted;

import org.jspecify.annotations.NullMarked;
