/**
 * The one scheduler, which keeps threads or Spark tasks busy with pilots and blocks of replicas.
 */
@NullMarked
package io.tailsplit.internal.execution;

import org.jspecify.annotations.NullMarked;
