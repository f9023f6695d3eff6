package io.tailsplit.internal.scenario;

import java.util.HashSet;
import java.util.Set;

/**
 * The dotted paths that overrides have set, so that one without any effect can be refused.
 *
 * @param added those of the paths that the file did not have
 */
record Overridden(Set<String> paths, Set<String> added) {
  static final Overridden NOTHING = new Overridden(Set.of(), Set.of());

  Overridden and(String path, boolean isNew) {
    return new Overridden(plus(paths, path), isNew ? plus(added, path) : added);
  }

  private static Set<String> plus(Set<String> paths, String path) {
    Set<String> more = new HashSet<>(paths);
    more.add(path);
    return Set.copyOf(more);
  }
}
