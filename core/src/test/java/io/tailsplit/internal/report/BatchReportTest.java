package io.tailsplit.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailsplit.internal.result.Result.Status;
import io.tailsplit.internal.result.Result.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class BatchReportTest {
  private static PointSummary point(double estimate, Map<String, String> settings) {
    Sample sample = new Sample();
    sample.estimate = estimate;
    sample.limit = 1e-6;
    sample.verdict = estimate < 1e-6 ? Verdict.MET : Verdict.EXCEEDED;
    return sample.point(new TreeMap<>(settings));
  }

  private static String html(PointSummary... points) {
    return BatchReport.html(List.of(points), "tailsplit run it");
  }

  @Test
  void plotsTheEstimateAgainstTheSweptKeyInItsOrder() throws IOException {
    String html =
        html(
            point(1e-9, Map.of("d", "30")),
            point(1e-3, Map.of("d", "5")),
            point(1e-7, Map.of("d", "20")));
    JsonNode chart = Html.charts(html).get("Estimate against d");
    assertThat(chart.at("/series/0/x")).hasToString("[5.0,20.0,30.0]");
    assertThat(chart.at("/series/0/y")).hasToString("[0.001,1.0E-7,1.0E-9]");
    assertThat(chart.at("/y/scale").asText()).isEqualTo("log");
    assertThat(chart.at("/rule/1").asDouble()).isEqualTo(1e-6);
    assertThat(Html.text(html))
        .containsSubsequence("At d = 5", "Limit exceeded. At 1 of 3", "Limit met. At 2 of 3");
  }

  @Test
  void theOtherKeysMakeCurves() throws IOException {
    List<PointSummary> points = new ArrayList<>();
    for (String d : List.of("1", "2", "3")) {
      for (String algorithm : List.of("adaptive", "guided")) {
        points.add(point(1e-9, Map.of("d", d, "method.algorithm", algorithm)));
      }
    }
    JsonNode chart = Html.charts(BatchReport.html(points, "")).get("Estimate against d");
    assertThat(chart.get("series").findValuesAsText("label"))
        .containsExactly("method.algorithm = adaptive", "method.algorithm = guided");
  }

  @Test
  void aParameterGivenAsAnExpressionIsPlottedAtItsValue() throws IOException {
    Sample third = new Sample();
    third.parameters = Map.of("rate", 0.25);
    String html = html(third.point(Map.of("rate", "1/4")), point(1e-9, Map.of("rate", "2")));
    assertThat(Html.charts(html).get("Estimate against rate").at("/series/0/x"))
        .hasToString("[0.25,2.0]");
  }

  @Test
  void pointsWithoutANumericKeyArePlottedByName() throws IOException {
    String html = html(point(1e-9, Map.of("m", "a")), point(1e-8, Map.of("m", "b")));
    assertThat(Html.charts(html).get("Estimate at each point").at("/x/names"))
        .hasToString("[\"m = a\",\"m = b\"]");
  }

  @Test
  void pointsWithoutAnEstimateAreListedAndNotPlotted() throws IOException {
    String html =
        html(
            point(1e-9, Map.of("d", "1")),
            point(1e-8, Map.of("d", "2")),
            Sample.noHits().point(Map.of("d", "3")),
            new PointSummary("broken", "broken", Map.of("d", "4"), null, "a rate is negative"));
    assertThat(Html.charts(html).get("Estimate against d").at("/series/0/x")).hasSize(2);
    assertThat(Html.text(html))
        .contains("Failed. At 1 of 4", "No hits. At 1 of 4", "a rate is negative", "left out");
    assertThat(html).doesNotContain("broken/report.html");
  }

  @Test
  void anUnreliablePointStandsApartFromItsCurve() throws IOException {
    Sample doubtful = new Sample();
    doubtful.status = Status.UNRELIABLE;
    String html = html(point(1e-12, Map.of("d", "1")), doubtful.point(Map.of("d", "2")));
    JsonNode series = Html.charts(html).get("Estimate against d").get("series");
    assertThat(series.findValuesAsText("label")).containsExactly("estimate", "unreliable");
    assertThat(series.at("/0/y")).hasToString("[1.0E-12,null]");
    assertThat(Html.text(html)).contains("At d = 2 (unreliable)");
  }

  @Test
  void aBatchInWhichAllFailedStillHasAReport() throws IOException {
    String html = html(new PointSummary(Sample.MARKUP, "a", Map.of(), null, Sample.MARKUP));
    assertThat(Html.charts(html)).isEmpty();
    assertThat(Html.text(html)).contains("not known", Sample.MARKUP);
    assertThat(html).doesNotContain("<img");
  }

  @Test
  void linksStayRelative() {
    String html =
        html(new PointSummary("a", "javascript:x #1", Map.of(), new Sample().result(), null));
    assertThat(html).contains("href=\"./javascript%3Ax%20%231/report.html\"");
  }
}
