package io.tailsplit.internal.scenario;

import static io.tailsplit.internal.error.Wording.quote;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.error.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The place in a tree that an override's key names: a bare parameter, or a dotted path. */
record KeyPath(List<String> steps) {

  /** Finds the place, or throws an {@link InputException} that gives the cause alone. */
  static KeyPath of(String written, Node.Mapping root) {
    String key = TextFile.tidy(written).strip();
    if (root.section("parameters").entries().containsKey(key)) {
      return new KeyPath(List.of("parameters", key));
    }
    if (!key.contains(".") && !Keys.TOP.names().contains(key)) {
      throw new InputException("unknown parameter " + quote(key) + advice(key, root));
    }
    List<String> steps = split(key, root);
    if (steps.contains("") || steps.size() > Limit.NESTING.most()) {
      throw new InputException(quote(key) + " is not a path such as method.algorithm");
    }
    String top = steps.get(0);
    check("key", top, Keys.TOP.names());
    Keys section = Keys.ofSection(top);
    if (section != null && steps.size() > 1) {
      check("key", steps.get(1), section.names());
    }
    if (steps.size() > 2 && (top.equals("modes") || top.equals("jumps"))) {
      String kind = top.equals("modes") ? "mode" : "jump";
      check(kind, steps.get(1), List.copyOf(root.section(top).entries().keySet()));
    }
    return new KeyPath(steps);
  }

  String dotted() {
    return String.join(".", steps);
  }

  /** Whether the value is prose, in which brackets and quotes mean nothing. */
  boolean isFreeText() {
    return Set.of("name", "description").contains(dotted());
  }

  boolean isIn(Node.Mapping root) {
    Node.Mapping parent = root;
    for (String step : steps.subList(0, steps.size() - 1)) {
      parent = parent.section(step);
    }
    return parent.entries().containsKey(steps.get(steps.size() - 1));
  }

  /** A copy of the tree with the value here, or without this key if the value is null. */
  Node.Mapping put(Node.Mapping root, Node value) {
    return value instanceof Node.Null && !isIn(root) ? root : put(root, 0, value);
  }

  private Node.Mapping put(Node.Mapping parent, int depth, Node value) {
    String step = steps.get(depth);
    if (depth == steps.size() - 1) {
      return parent.with(step, value instanceof Node.Null ? null : value);
    }
    return parent.with(step, put(asMapping(parent.entries().get(step), value), depth + 1, value));
  }

  private static Node.Mapping asMapping(@Nullable Node existing, Node value) {
    return existing instanceof Node.Mapping mapping
        ? mapping
        : new Node.Mapping(value.origin(), Map.of());
  }

  /** Splits at dots, except those within an existing key such as a mode named {@code v1.2}. */
  private static List<String> split(String key, Node.Mapping root) {
    List<String> steps = new ArrayList<>();
    Node.Mapping parent = root;
    String rest = key + ".";
    while (!rest.isEmpty() && steps.size() <= Limit.NESTING.most()) {
      String step = rest.substring(0, rest.indexOf('.'));
      for (String existing : parent.entries().keySet()) {
        if (existing.length() > step.length() && rest.startsWith(existing + ".")) {
          step = existing;
        }
      }
      steps.add(step);
      parent = parent.section(step);
      rest = rest.substring(step.length() + 1);
    }
    return List.copyOf(steps);
  }

  private static void check(String kind, String name, List<String> known) {
    if (!known.contains(name)) {
      throw new InputException(
          "unknown " + kind + " " + quote(name) + Wording.suggestion(name, known));
    }
  }

  private static String advice(String name, Node.Mapping root) {
    List<String> paths = new ArrayList<>();
    Node.Mapping modes = root.section("modes");
    for (String mode : modes.entries().keySet()) {
      if (modes.section(mode).section("parameters").entries().containsKey(name)) {
        paths.add("modes." + mode + ".parameters." + name);
      }
    }
    for (String section : Keys.TOP.names()) {
      Keys fixed = Keys.ofSection(section);
      if (root.section(section).entries().containsKey(name)
          || (fixed != null && fixed.names().contains(name))) {
        paths.add(section + "." + name);
      }
    }
    return paths.isEmpty()
        ? Wording.suggestion(name, root.section("parameters").entries().keySet())
        : "; give the whole path, as in " + quote(paths.get(0));
  }
}
