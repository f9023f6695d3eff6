package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.compiler.Tiered;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ejml.data.FMatrixRMaj;
import org.ejml.dense.row.CommonOps_FDRM;
import org.ejml.dense.row.RandomMatrices_FDRM;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The product of the network's second layer for one set of lanes, by the engine and by EJML. */
@State(Scope.Thread)
@Fork(
    value = 1,
    jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "-XX:+UseParallelGC"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class MatrixBenchmark {
  private final FMatrixRMaj left = filled(Propagation.ROWS, Network.FIRST);
  private final FMatrixRMaj right = filled(Network.FIRST, Network.SECOND);
  private final FMatrixRMaj sum = filled(Propagation.ROWS, Network.SECOND);
  private final MatrixProduct scalar = new MatrixProduct();
  private final MatrixProduct simd =
      Objects.requireNonNull(Tiered.load(MatrixProduct.class, "VectorMatrixProduct"));

  @Benchmark
  public void ejml() {
    CommonOps_FDRM.multAdd(left, right, sum);
  }

  @Benchmark
  public void scalar() {
    multiply(scalar);
  }

  @Benchmark
  public void simd() {
    multiply(simd);
  }

  private void multiply(MatrixProduct product) {
    MatrixProduct.View view = MatrixProduct.View.of(left.data, left.numCols);
    product.add(view, right.data, sum.data, left.numRows, left.numCols, right.numCols);
  }

  private static FMatrixRMaj filled(int rows, int columns) {
    return RandomMatrices_FDRM.rectangle(rows, columns, -1, 1, new Random(1));
  }
}
