package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A new user's first minutes, in a path with a space. */
class FreshCloneIT {
  private static final String BUILDING = "tailsplit: building";

  @TempDir Path folder;

  @Test
  void launcherBuildsOnceForTwoAndAgainAfterAChange() throws Exception {
    Path clone = cloneWorkingTree();
    Path launcher = clone.resolve("tailsplit");

    try (Running job =
            new Command("./tailsplit", "run", "examples/switching-gbm.yaml", "--json")
                .env("TAILSPLIT_CDS", "off")
                .startIn(clone);
        Running version =
            new Command(launcher, "--version").env("TAILSPLIT_CDS", "off").startIn(folder)) {
      Ended first = job.finish().expect(0);
      Ended second = version.finish().expect(0);

      assertThat(first.out()).hasLineCount(1);
      Results.assertAgrees(Results.JSON.readTree(first.out()), Results.SWITCHING_GBM);
      assertThat(second.out()).contains(Product.VERSION).hasLineCount(1);
      assertThat(first.err() + second.err()).containsOnlyOnce(BUILDING);
    }
    assertThat(new Command(launcher, "--version").runIn(folder).expect(0).err()).isEmpty();

    Files.writeString(clone.resolve("core/src/main/java/Broken.java"), "class Broken {");
    Ended broken = new Command(launcher, "--version").runIn(folder).expect(1);
    assertThat(broken.err()).contains(BUILDING, "Broken.java");
    assertThat(broken.out()).isEmpty();
  }

  /** Goes through a repository of its own, so that changes not yet committed are tested too. */
  private Path cloneWorkingTree() throws Exception {
    Path origin = folder.resolve("origin.git");
    git("init", "--bare", origin);
    git("--git-dir", origin, "--work-tree", Product.CHECKOUT, "add", "--all");
    git("--git-dir", origin, "--work-tree", Product.CHECKOUT, "commit", "--message", "Snapshot");
    git("clone", origin.toUri(), "my projects/tailsplit");
    return folder.resolve("my projects/tailsplit");
  }

  private void git(Object... arguments) throws Exception {
    new Command("git", "-c", "user.name=test", "-c", "user.email=test@localhost")
        .env("GIT_CONFIG_GLOBAL", "/dev/null")
        .env("GIT_CONFIG_NOSYSTEM", true)
        .with(arguments)
        .runIn(folder)
        .expect(0);
  }
}
