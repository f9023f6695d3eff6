package io.tailsplit.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tailsplit.internal.result.Result.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens reports in headless Chromium: the one on the PATH, or the one that CHROMIUM names. */
class ReportIT {
  private static final int WIDE = 1200;
  private static final int NARROW = 500;

  @TempDir Path folder;

  private record Visit(JsonNode seen, List<String> console) {}

  static Stream<Arguments> reports() {
    Sample extreme = new Sample();
    extreme.estimate = 1e-250;
    extreme.unit = 1e-9;
    extreme.modes = 100;
    extreme.targetHasValue = false;
    return Stream.of(
        arguments("an event", new Sample().html(), WIDE, 7),
        arguments("1e-250 in a hundred modes", extreme.html(), NARROW, 7),
        arguments("no hits", Sample.noHits().html(), WIDE, 2),
        arguments("an expectation", Sample.expectation().html(), NARROW, 2),
        arguments("a sweep", batch("1", "2", "3"), WIDE, 1),
        arguments("named points", batch("a", "b", Sample.MARKUP), NARROW, 1));
  }

  private static String batch(String... values) {
    List<PointSummary> points = new ArrayList<>();
    for (String value : values) {
      Sample sample = new Sample();
      sample.estimate = Math.pow(1e-4, 1 + points.size());
      sample.limit = 0.5;
      sample.verdict = Verdict.MET;
      points.add(sample.point(Map.of("d", value)));
    }
    points.add(new PointSummary("broken", "broken", Map.of("d", "4"), null, "a rate is negative"));
    return BatchReport.html(points, "tailsplit run sample.yaml");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("reports")
  void drawsEveryChartWithoutErrorAndLoadsNothing(String what, String html, int width, int charts)
      throws Exception {
    Visit visit = open(html, width);
    assertThat(visit.console()).as(what).isEmpty();
    assertThat(visit.seen().get("ink"))
        .hasSize(charts)
        .allSatisfy(pixels -> assertThat(pixels.asInt()).isGreaterThan(50));
    assertThat(visit.seen().get("loaded").asInt()).isZero();
    assertThat(visit.seen().get("overflow").asInt()).isZero();
  }

  @Test
  void showsMarkupAsText() throws Exception {
    Visit visit = open(Sample.withMarkup().html(), NARROW);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.seen().get("heading").asText()).isEqualTo(Sample.MARKUP);
    assertThat(visit.seen().get("images").asInt()).isZero();
    assertThat(visit.seen().get("ink")).hasSize(7);
  }

  /** Without this, a change in Chromium's log would let the other tests pass unseeing. */
  @Test
  void anErrorAndARefusedLoadReachTheConsole() throws Exception {
    String faults = "<script>missing()</script><img src=absent.png></body>";
    assertThat(open(new Sample().html().replace("</body>", faults), WIDE).console())
        .anyMatch(line -> line.contains("missing is not defined"))
        .anyMatch(line -> line.contains("absent.png"));
  }

  private Visit open(String html, int width) throws IOException, InterruptedException {
    Path page = folder.resolve("report.html");
    try (InputStream probe = ReportIT.class.getResourceAsStream("probe.js")) {
      String script = new String(probe.readAllBytes(), StandardCharsets.UTF_8);
      Files.writeString(page, html.replace("</body>", "<script>" + script + "</script></body>"));
    }
    Path dom = folder.resolve("dom.html");
    Path log = folder.resolve("chromium.log");
    Process chromium =
        new ProcessBuilder(command(page, width))
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(chromium.waitFor(3, TimeUnit.MINUTES)).as("Chromium ended").isTrue();
    } finally {
      chromium.descendants().forEach(ProcessHandle::destroyForcibly);
      chromium.destroyForcibly();
    }
    Matcher seen = Pattern.compile("data-seen=\"([^\"]*)\"").matcher(Files.readString(dom));
    assertThat(seen.find()).as("the probe ran: %s", Files.readString(log)).isTrue();
    return new Visit(
        new ObjectMapper().readTree(Html.unescape(seen.group(1))),
        Files.readAllLines(log).stream().filter(line -> line.contains(":CONSOLE")).toList());
  }

  private List<String> command(Path page, int width) {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getenv().getOrDefault("CHROMIUM", "chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=" + width + ",900",
                "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // Chromium refuses to start as root with its sandbox.
    }
    command.add(page.toUri().toString());
    return command;
  }
}
