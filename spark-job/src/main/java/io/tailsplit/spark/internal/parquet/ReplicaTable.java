package io.tailsplit.spark.internal.parquet;

import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Question;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.BlockRunner;
import io.tailsplit.internal.run.Schedule;
import io.tailsplit.spark.internal.batch.ReplicaWriter;
import io.tailsplit.spark.internal.cluster.BroadcastPlan;
import io.tailsplit.spark.internal.schedule.Conclusion;
import io.tailsplit.spark.internal.store.Folder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import scala.collection.mutable.LinkedHashMap;

/**
 * A row for each replica, written by the executors. Replicas are pure functions, so a second pass
 * gives exactly those that the result counts, whatever was retried, resumed or run in surplus.
 */
public final class ReplicaTable {

  private static final int PARTS_A_CORE = 2;
  private static final double LEAST_PART_SECONDS = 1;
  private static final String SCHEMA =
      "format int, replica long, estimate double, steps long, modes map<string, double>,"
          + " given map<string, double>";

  private ReplicaTable() {}

  /** Replaces the table in a point's folder. */
  public static void write(
      SparkSession session, Scenario scenario, Conclusion.Replicas replicas, Folder folder) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    List<String> given = new ArrayList<>();
    if (scenario.question() instanceof Question.Event event) {
      given.add(Result.HIT_TIME);
      event.observe().forEach(observable -> given.add(observable.name()));
    }
    List<String> modes = scenario.model().modes().stream().map(Model.Mode::name).toList();
    List<long[]> parts = parts(replicas, PARTS_A_CORE * spark.defaultParallelism());
    BroadcastPlan plan = new BroadcastPlan(session.sparkContext(), replicas.plan());
    try {
      JavaRDD<Row> rows =
          spark
              .parallelize(parts, parts.size())
              .flatMap(new Rows(plan, replicas.schedule(), modes, given));
      session
          .createDataFrame(rows, StructType.fromDDL(SCHEMA))
          .write()
          .mode(SaveMode.Overwrite)
          .parquet(folder.child(ReplicaWriter.FOLDER).hadoopPath());
    } finally {
      plan.release();
    }
  }

  /** Ranges of blocks of about equal cost, each as its first block and its end. */
  private static List<long[]> parts(Conclusion.Replicas replicas, int most) {
    Schedule schedule = replicas.schedule();
    double total = LongStream.range(0, replicas.blocks()).mapToDouble(schedule::seconds).sum();
    double target = Math.max(LEAST_PART_SECONDS, total / most);
    List<long[]> parts = new ArrayList<>();
    long next = 0;
    do {
      long first = next;
      double cost = 0;
      while (next < replicas.blocks() && cost < target) {
        cost += schedule.seconds(next++);
      }
      parts.add(new long[] {first, next});
    } while (next < replicas.blocks());
    return parts;
  }

  private record Rows(BroadcastPlan plan, Schedule schedule, List<String> modes, List<String> given)
      implements FlatMapFunction<long[], Row> {

    @Override
    public Iterator<Row> call(long[] blocks) {
      BlockRunner runner =
          new BlockRunner(plan.workshop().plan(), schedule, TaskContext.get()::isInterrupted);
      return LongStream.range(blocks[0], blocks[1])
          .boxed()
          .flatMap(block -> rows(runner, block).stream())
          .iterator();
    }

    private List<Row> rows(BlockRunner runner, long block) {
      List<Row> rows = new ArrayList<>();
      runner.run(block, (outcome, replica) -> rows.add(row(outcome, replica)));
      return rows;
    }

    private Row row(Outcome outcome, long replica) {
      return RowFactory.create(
          Result.FORMAT,
          replica,
          outcome.estimate,
          outcome.steps,
          named(modes, outcome.modes),
          named(given, outcome.given));
    }

    // The rows of an RDD must hold Scala's maps.
    private static LinkedHashMap<String, Double> named(List<String> names, double[] values) {
      LinkedHashMap<String, Double> map = new LinkedHashMap<>();
      names.forEach(name -> map.put(name, values[map.size()]));
      return map;
    }
  }
}
