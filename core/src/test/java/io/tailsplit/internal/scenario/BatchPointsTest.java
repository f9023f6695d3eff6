package io.tailsplit.internal.scenario;

import static io.tailsplit.internal.scenario.Documents.assertRefused;
import static io.tailsplit.internal.scenario.Documents.example;
import static io.tailsplit.internal.scenario.Documents.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchPointsTest {
  private static final ScenarioDocument GBM = example("gbm");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,mu,d\na,-0.5,1070\nb,1.125,2515.5\n",
        "\uFEFFname;mu;d\r\na;-0,5;1070\r\nb;1,125;2515,5",
        "name;mu;d\na;−0,5;1 070\nb;1,125;2.515,5\n",
        "name,mu,d\na,\"-0,5\",1070\nb,\"1,125\",\"2515,5\"\n",
        "name\tmu\td\na\t-0.5\t1070\nb\t1.125\t2,515.5\n",
        "sep=;\nname;mu;d\na;-0.5;1070\nb;1.125;2515.5\n",
        "Barriers, 2nd draft\nname,Ann\n\n Name , mu ,d \n\na, -0.5, 1070\n,,\nb,1.125,2515.5\n\n",
        ",name,mu,# why,d,\n,a,-0.5,\"old,\nkept\",1070,\n,b,1.125,,2515.5,\n"
      })
  void aTableMeansTheSameHoweverItIsSaved(String text) {
    assertThat(table(text))
        .containsExactly(
            Map.of("name", "a", "mu", "-0.5", "d", "1070"),
            Map.of("name", "b", "mu", "1.125", "d", "2515.5"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
  void aTableMayBeInAnyUsualEncoding(String encoding) {
    byte[] bytes = "name;d\r\nZoë;70,5\r\n".getBytes(Charset.forName(encoding));
    assertThat(PointTable.read(bytes, "points.csv", GBM))
        .map(Settings::values)
        .containsExactly(Map.of("name", "Zoë", "d", "70.5"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/30/2025", "30/01/2025", "2025-01-30", "01-05-1999"})
  void aDateIsNoArithmetic(String date) {
    assertRefused(() -> table("d\n" + date), "points.csv:2: d: '" + date + "' looks like a date");
    assertThat(table("name,d\n" + date + ",1/24/3600"))
        .containsExactly(Map.of("name", date, "d", "1/24/3600"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"#DIV/0!", "#N/A", "#NAME?", "#WERT!"})
  void aSpreadsheetsErrorFailsItsOwnPoint(String cell) {
    List<Settings> rows = PointTable.read(("d\n5\n" + cell).getBytes(UTF_8), "points.csv", GBM);
    assertThat(GBM.with(rows.get(0)).toScenario().parameters()).containsEntry("d", 5.0);
    assertRefused(
        () -> GBM.with(rows.get(1)).toScenario(), "points.csv:3", "a spreadsheet's error value");
  }

  @Test
  void oneColumnMayHaveATitleAndDecimalCommas() {
    assertThat(table("Barriers\nd\n5,5\n70\n"))
        .containsExactly(Map.of("d", "5.5"), Map.of("d", "70"));
  }

  @Test
  void onlyNumbersAreRespelledAndEmptyCellsAreLeftOut() {
    assertThat(table("name;d;method.levels\n1,5;max(1,5);\n=A1;;[2,5]\n"))
        .containsExactly(
            Map.of("name", "1,5", "d", "max(1,5)"),
            Map.of("name", "=A1", "method.levels", "[2,5]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mu,sigam/1,2 | :1: header: unknown parameter 'sigam'; did you mean 'sigma'?
          title/mu,sigma,colour/1,2,3 | :2: header: unknown parameter 'colour'
          1,2/3,4 | :1: header: unknown parameter '1'
          d,parameters.d/1,2 | :1: header: duplicate column
          mu,d | :1: the table has a header but no rows
          mu,d//1,5,70 | :3: '70' stands in column 3, which has no header
          mu,d/1,5/2 | :3: the row ends before the column 'd'
          mu,d/1,"5/2,6 | :2: a quotation mark is not closed
          mu,d/1,"3,550" | :2: d: '3,550' could be 3550 or 3.550
          mu;d/0,5;3.550 | :2: d: '3.550' could be 3.550 or 3550
          mu,d/(1.5),5 | :2: mu: '(1.5)' may be negative
          name,d/a,5/Total,5 | :3: this row looks like a total
          / | : no table found
          """)
  void anUnclearTableIsRefusedWithItsLine(String lines, String message) {
    assertRefused(() -> table(lines.replace('/', '\n')), "points.csv" + message);
  }

  @Test
  void aBadCellNamesItsLineAndABadSweptValueDoesNot() {
    List<Settings> rows = PointTable.read("d\n5\n\nfive\n".getBytes(UTF_8), "points.csv", GBM);
    List<Settings> points = Sweep.cross(rows, Sweep.points(List.of("mu=1,one")));
    assertThat(GBM.with(points.get(0)).toScenario().parameters()).containsEntry("d", 5.0);
    assertRefused(() -> GBM.with(points.get(1)).toScenario(), ".yaml, override 'mu=one'");
    assertRefused(() -> GBM.with(points.get(2)).toScenario(), "points.csv:4, override 'd=five'");
  }

  @Test
  void sweepsMultiplyWithTheLastFastest() {
    assertThat(Sweep.points(List.of())).containsExactly(Map.of());
    assertThat(Sweep.points(List.of("d=max(1, 2), [3,4]", "run.seed=-1..0,7")))
        .map(Object::toString)
        .containsExactly(
            "{d=max(1, 2), run.seed=-1}",
            "{d=max(1, 2), run.seed=0}",
            "{d=max(1, 2), run.seed=7}",
            "{d=[3,4], run.seed=-1}",
            "{d=[3,4], run.seed=0}",
            "{d=[3,4], run.seed=7}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          d | expected KEY=VALUE
          d=1,,2 | a value is missing
          d=5..1 | the range is empty
          d=0.1..0.5 | whole numbers
          d=1 d=2 | swept twice
          d=1..999999999999 | limit of 100,000 points
          d=1..1000 mu=1..1000 | limit of 100,000 points
          """)
  void aBadSweepIsRefused(String sweeps, String message) {
    assertRefused(() -> Sweep.points(List.of(sweeps.split(" "))), message);
  }

  private static List<Map<String, String>> table(String text) {
    return PointTable.read(text.getBytes(UTF_8), "points.csv", GBM).stream()
        .map(Settings::values)
        .toList();
  }
}
