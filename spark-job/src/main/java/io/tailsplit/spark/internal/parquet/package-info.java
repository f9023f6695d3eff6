/** Parquet tables: past results, and a row for each replica. */
@NullMarked
package io.tailsplit.spark.internal.parquet;

import org.jspecify.annotations.NullMarked;
