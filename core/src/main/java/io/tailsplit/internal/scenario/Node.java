package io.tailsplit.internal.scenario;

import io.tailsplit.internal.expression.Term;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a scenario as it was written. Scalars stay text, so no name is taken for a boolean. */
sealed interface Node {

  /** Where it was written, such as {@code gbm.yaml:7}. */
  String origin();

  /** A scalar, which is empty if the value was left out. */
  record Text(String origin, String text) implements Node {}

  /** An explicit {@code null}, which stands for a key that is not given. */
  record Null(String origin) implements Node {}

  /** An expression that a Java program built. */
  record Code(String origin, Term term) implements Node {}

  /** A list. */
  record Sequence(String origin, List<Node> items) implements Node {}

  /** Keys with values, in their written order. */
  record Mapping(String origin, Map<String, Node> entries) implements Node {
    public Mapping {
      entries = Collections.unmodifiableMap(new LinkedHashMap<>(entries));
    }

    /** A copy with the key set, or removed if the value is null. */
    Mapping with(String key, @Nullable Node value) {
      Map<String, Node> changed = new LinkedHashMap<>(entries);
      changed.compute(key, (same, old) -> value);
      return new Mapping(origin, changed);
    }

    /** The mapping under a key, which is empty if there is none. */
    Mapping section(String key) {
      return entries.get(key) instanceof Mapping inner ? inner : new Mapping(origin, Map.of());
    }
  }
}
