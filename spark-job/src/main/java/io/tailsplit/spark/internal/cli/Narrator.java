package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.execution.Progress;
import io.tailsplit.internal.report.Numbers;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.ResultJson;
import io.tailsplit.spark.internal.batch.Answer;
import io.tailsplit.spark.internal.batch.Observer;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells the terminal how a run goes.
 *
 * @param batch whether messages must say which point they are about
 * @param preemptible whether a point that is stopped will be resumed, so that its result so far is
 *     of no interest
 * @param json whether each result is printed as it comes
 */
record Narrator(Terminal terminal, boolean batch, boolean preemptible, boolean json)
    implements Observer {
  @Override
  public void note(String message) {
    terminal.note(message);
  }

  @Override
  public void warning(String message) {
    terminal.warning(message);
  }

  @Override
  public void progress(int answered, int points, Progress progress) {
    List<String> parts = new ArrayList<>();
    Progress.Current oldest = progress.oldest();
    if (batch) {
      parts.add(answered + " of " + points + " points done, " + progress.running() + " running");
    }
    if (progress.obstacle() != null) {
      parts.add(progress.obstacle());
    } else if (oldest != null && !batch) {
      parts.add(describe(oldest));
    }
    if (!parts.isEmpty()) {
      terminal.progress(String.join(", ", parts));
    }
  }

  @Override
  public void answer(Answer answer) {
    if (preemptible && answer.stopped() && answer.failure() == null) {
      return;
    }
    String subject = batch ? answer.spec().label() + ": " : "";
    if (answer.result() != null) {
      answer.result().warnings().forEach(warning -> terminal.warning(subject + warning));
      if (json) {
        terminal.print(ResultJson.line(answer.result()));
      }
    }
    if (answer.failure() != null) {
      terminal.error(subject, answer.failure());
    }
  }

  private static String describe(Progress.Current point) {
    Result.Snapshot now = point.estimate();
    if (now == null) {
      return "choosing the method";
    }
    String estimate = ResultText.measure(now.estimate(), now.standardError());
    return "%s%% done, %s replicas%s"
        .formatted(
            (int) (100 * point.fractionDone()),
            Numbers.count(now.replicas()),
            now.estimate() == 0 ? "" : ", " + estimate);
  }
}
