package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Hazard;
import io.tailsplit.internal.expression.Op;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ExternalLoopTest {
  private static final int LANES = 200;

  /** Arguments repeat often, and more of them differ than the loop can remember. */
  @Property(tries = 20, seed = "1")
  void rememberedValuesAreThoseOfTheirOwnArguments(@ForAll long seed) {
    Random random = new Random(seed);
    Hazard function = new Hazard(Op.EXPONENTIAL, true);
    double[][] columns = new double[3][LANES];
    columns[0] = random.ints(LANES, 0, 8).asDoubleStream().toArray();
    columns[1] = random.ints(LANES, 1, 6).asDoubleStream().toArray();

    new ExternalLoop(function, 3)
        .run(columns, new int[] {0, -1, 1, 2}, new double[] {0, 2, 0}, LANES);

    for (int lane = 0; lane < LANES; lane++) {
      assertThat(columns[2][lane])
          .isEqualTo(function.value(columns[0][lane], new double[] {2, columns[1][lane]}));
    }
  }
}
