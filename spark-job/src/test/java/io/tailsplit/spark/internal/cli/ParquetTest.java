package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.SharedSpark;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ParquetTest extends Workspace {
  @Test
  void historyHasNoDuplicatesAndMarksSignificantChanges() {
    SharedSpark.start();
    String history = at("past [runs]");
    assertThat(run("a", "--history", history).err()).contains("history: 1 new");
    assertThat(run("b", "--history", history).err()).contains("history: 0 new");
    // The same replicas and a few more are no change; a barrier a third lower is a factor of 17.
    run("a", "--history", history, "--rel-error", "0.04");
    run("c", "--history", history, "--set", "b=2");

    List<String> trend = tailsplit("history", history).out().lines().skip(1).toList();
    assertThat(trend).map(row -> row.contains("significant")).containsExactly(false, false, true);

    String sql =
        "SELECT format, parameters.b, verdict, count(*) n FROM history GROUP BY ALL ORDER BY b";
    assertThat(tailsplit("history", history, "--json", "--sql", sql).out().lines())
        .containsExactly(
            "{\"format\":1,\"b\":2.0,\"verdict\":null,\"n\":1}",
            "{\"format\":1,\"b\":3.0,\"verdict\":null,\"n\":2}");

    Output wrong = tailsplit("history", history, "--sql", "SELECT estimat FROM history");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("`estimate`").hasLineCount(1);
  }

  @Test
  void keptReplicasAreExactlyThoseOfTheResult() {
    SharedSpark.start();
    run("out");
    Result result = run("out", "--keep-replicas").result();

    Dataset<Row> replicas = SharedSpark.session().read().parquet(at("out/replicas.parquet"));
    Row row =
        replicas
            .selectExpr(
                "count(*)",
                "count(DISTINCT replica)",
                "max(replica) + 1",
                "avg(estimate)",
                "sum(given.hitTime) / sum(estimate)")
            .first();
    assertThat(List.of(row.get(0), row.get(1), row.get(2))).containsOnly(result.replicas());
    assertThat(row.getDouble(3)).isCloseTo(result.estimate(), within(1e-12 * TRUTH));
    assertThat(row.getDouble(4)).isCloseTo(result.given().get("hitTime").estimate(), within(1e-12));
  }
}
