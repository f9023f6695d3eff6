package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.internal.batch.Answer;

/** The exit statuses, from the mildest to the gravest. A command ends with the gravest it met. */
public enum ExitStatus {
  DONE(0),
  IMPRECISE(3),
  LIMIT_NOT_MET(4),
  BAD_INPUT(2),
  FAILURE(1),
  /** A scheduler stopped the run and is to start it again. This is EX_TEMPFAIL of sysexits.h. */
  PREEMPTED(75);

  /** The status of the process. */
  public final int code;

  ExitStatus(int code) {
    this.code = code;
  }

  static ExitStatus of(Answer answer) {
    ExitStatus status = answer.failure() == null ? DONE : of(answer.failure());
    return answer.result() == null ? status : status.or(of(answer.result()));
  }

  static ExitStatus of(Failure failure) {
    return switch (failure.kind()) {
      case INPUT -> BAD_INPUT;
      case FAULT -> FAILURE;
      case NOT_RUN -> IMPRECISE;
    };
  }

  private static ExitStatus of(Result result) {
    if (result.limit() != null && result.verdict() != Result.Verdict.MET) {
      return LIMIT_NOT_MET;
    }
    return result.status().isSuccess() ? DONE : IMPRECISE;
  }

  /** The graver of the two. */
  ExitStatus or(ExitStatus other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
