package io.tailsplit.internal.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

class LargeModelTest {
  /** HotSpot leaves a method with more bytes of code than this to the interpreter. */
  private static final int HUGE_METHOD = 8_000;

  private static final int VARIABLES = 200;
  private static final int MODES = 100;

  @Test
  void everyLoopIsShortEnoughForTheJitAndModesShareThem() throws Exception {
    Set<Shape> earlier = compiledShapes();
    model().modes().forEach(LargeModelTest::compile);
    List<Shape> shapes = compiledShapes().stream().filter(s -> !earlier.contains(s)).toList();

    assertThat(shapes).isNotEmpty().hasSizeLessThan(MODES);
    for (Shape shape : shapes) {
      assertThat(codeBytes(shape, ScalarDialect::new)).isBetween(1, HUGE_METHOD);
      if (shape.instructions().stream().allMatch(step -> SimdDialect.supports(step.op()))) {
        assertThat(
                codeBytes(shape, assembly -> new SimdDialect(assembly, SimdDialect.machineWidth())))
            .isBetween(1, HUGE_METHOD);
      }
    }
  }

  private static Model model() {
    String text =
        """
        initial: {%s}
        define: {mean: (%s) / 200}
        equations: {%s}
        modes: {%s}
        event: {target: mean >= 5, horizon: 1}
        """
            .formatted(
                joined(VARIABLES, ", ", "x%1$d: 0"),
                joined(VARIABLES, " + ", "x%1$d"),
                joined(VARIABLES, ", ", "dx%1$d: (k * (mean - x%1$d) + sin(x%1$d)) * dt + dW%1$d"),
                joined(MODES, ", ", "m%1$d: {probability: 0.01, parameters: {k: %1$d.25}}"));
    return ScenarioDocument.read(text.getBytes(UTF_8), "large.yaml").toScenario().model();
  }

  private static String joined(int count, String separator, String format) {
    return IntStream.range(0, count).mapToObj(format::formatted).collect(joining(separator));
  }

  private static void compile(Model.Mode mode) {
    Map<Integer, Expr> outputs = new HashMap<>();
    mode.drift().forEach(drift -> outputs.put(VARIABLES + 1 + outputs.size(), drift));
    new Program(outputs, VARIABLES, 2 * VARIABLES + 1, 8);
  }

  /** Hidden classes give away no bytecode, so their shapes are taken from the cache. */
  private static Set<Shape> compiledShapes() throws Exception {
    Object cache = read(LoopTiers.class, "SHAPES", null);
    Map<?, ?> entries = (Map<?, ?>) read(Cache.class, "entries", cache);
    return Set.copyOf(entries.keySet().stream().map(Shape.class::cast).toList());
  }

  private static Object read(Class<?> type, String field, Object owner) throws Exception {
    return ReflectionSupport.tryToReadFieldValue(type.getDeclaredField(field), owner).get();
  }

  private static int codeBytes(Shape shape, Function<Assembly<?>, Dialect> dialects) {
    List<MethodVisitor> methods = new ArrayList<>();
    LoopWriter.define(
        shape,
        assembly -> {
          methods.add(assembly.code);
          return dialects.apply(assembly);
        });
    Label end = new Label();
    methods.get(0).visitLabel(end);
    return end.getOffset();
  }
}
