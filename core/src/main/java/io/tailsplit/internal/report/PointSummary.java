package io.tailsplit.internal.report;

import io.tailsplit.internal.result.Result;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One point of a batch. It has either a result or a failure.
 *
 * @param folder where its own report is, relative to the batch's
 * @param settings the keys that a sweep or a table set for it, in order
 * @param result only its headline is read, so its lists and maps of figures may be left empty
 * @param failure why it has no result
 */
public record PointSummary(
    String name,
    String folder,
    Map<String, String> settings,
    @Nullable Result result,
    @Nullable String failure) {}
