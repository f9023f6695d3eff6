package io.tailsplit.spark.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.spark.SharedSpark;
import io.tailsplit.spark.internal.schedule.Cores;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.Test;

class SparkSettingsTest {
  private static final String DYNAMIC = "spark.dynamicAllocation.enabled";
  private static final Master MASTER = new Master("local[6]");

  private final SparkConf site = new SparkConf(false);

  @Test
  void slotsAreTheTasksThatCanRunAtOnce() {
    SharedSpark.stop();
    site.set("spark.default.parallelism", "200").set("spark.task.cpus", "2");
    SparkContext context = new SparkContext(SparkSettings.of(MASTER, site));
    try (Cores cores = SparkCores.on(context)) {
      assertThat(cores.slots()).isEqualTo(3);
      assertThat(cores.obstacle()).isEmpty();
    } finally {
      context.stop();
    }
  }

  @Test
  void dynamicAllocationIsOffUnlessTheUserKeepsIt() {
    site.set(DYNAMIC, "true");
    assertThat(SparkSettings.of(MASTER, site).get(DYNAMIC)).isEqualTo("false");

    site.set("spark.tailsplit.keepDynamicAllocation", "true");
    assertThat(SparkSettings.of(MASTER, site).get(DYNAMIC)).isEqualTo("true");
  }

  @Test
  void theSitesSerializerAndRegistratorStay() {
    site.set("spark.serializer", "site.Serializer").set("spark.kryo.registrator", "site.Classes");

    assertThat(SparkSettings.of(MASTER, site).getAll()).contains(site.getAll());
  }
}
