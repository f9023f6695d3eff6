package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.execution.Progress;

/** Follows a batch. Calls come on any thread. */
public interface Observer {
  /** Something that the user will want to know. */
  void note(String message);

  /** Something that went wrong without ending anything. */
  void warning(String message);

  /** How many points have an answer, and how the others stand. */
  void progress(int answered, int points, Progress progress);

  /** A point's answer. Answers come one at a time, in the order of the points. */
  void answer(Answer answer);
}
