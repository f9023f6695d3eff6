package io.tailsplit.spark.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.spark.SharedSpark;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The job's context under the settings of a site. */
class SparkHostTest {
  private static final String DYNAMIC = "spark.dynamicAllocation.enabled";

  @Test
  void slotsAreTheTasksThatCanRunAtOnce() {
    under(
        Map.of("spark.default.parallelism", "200", "spark.task.cpus", "2"),
        (conf, cores) -> assertThat(cores.slots()).isEqualTo(3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "true"})
  void dynamicAllocationIsOffUnlessTheUserKeepsIt(String keep) {
    under(
        Map.of(DYNAMIC, "true", "spark.tailsplit.keepDynamicAllocation", keep),
        (conf, cores) -> assertThat(conf.get(DYNAMIC)).isEqualTo(keep));
  }

  @Test
  void theSitesRegistratorStays() {
    under(
        Map.of("spark.kryo.registrator", "site.Classes"),
        (conf, cores) -> assertThat(conf.get("spark.kryo.registrator")).isEqualTo("site.Classes"));
  }

  private static void under(Map<String, String> site, BiConsumer<SparkConf, TaskExecutor> check) {
    SharedSpark.stop();
    site.forEach(System::setProperty);
    try (SparkHost host = new SparkHost(new Master("local[6]"));
        TaskExecutor cores = SparkTaskExecutor.on(host.context())) {
      check.accept(host.context().getConf(), cores);
    } finally {
      site.keySet().forEach(System::clearProperty);
    }
  }
}
