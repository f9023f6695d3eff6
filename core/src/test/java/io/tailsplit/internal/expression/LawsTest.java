package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

class LawsTest {
  @Property(seed = "1")
  void theNormalTailIsAccurateFarOut(@ForAll @DoubleRange(min = -8, max = 35) double z) {
    assertThat(Laws.upperTail(z)).isCloseTo(Erf.erfc(z / Math.sqrt(2)) / 2, withinPercentage(1e-8));
  }

  @Property(seed = "1")
  void theGammaLawKeepsBothTails(
      @ForAll @DoubleRange(min = 0.1, max = 300) double shape,
      @ForAll @DoubleRange(min = -8, max = 20) double z) {
    double x = Laws.gamma(shape, 3, z) / 3;
    double tail = z > 0 ? Gamma.regularizedGammaQ(shape, x) : Gamma.regularizedGammaP(shape, x);
    assertThat(tail).isCloseTo(Laws.upperTail(Math.abs(z)), withinPercentage(1e-5));
  }

  @Property(seed = "1")
  void theExponentialLawKeepsBothTails(@ForAll @DoubleRange(min = -8, max = 20) double z) {
    double tail = Erf.erfc(Math.abs(z) / Math.sqrt(2)) / 2;
    double mean = z > 0 ? -Math.log(tail) : -Math.log1p(-tail);
    assertThat(Laws.exponential(2, z)).isCloseTo(2 * mean, withinPercentage(1e-6));
  }

  @Property(seed = "1")
  void theSeriesNearZeroIsTheExponential(@ForAll @DoubleRange(min = -0.2, max = 0.2) double a) {
    assertThat(Functions.expNearZero(a)).isCloseTo(Math.exp(a), withinPercentage(1e-13));
  }
}
