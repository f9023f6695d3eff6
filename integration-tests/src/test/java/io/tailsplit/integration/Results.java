package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads what runs write. */
final class Results {
  static final ObjectMapper JSON = new ObjectMapper();

  /** The true value of examples/switching-gbm.yaml, from examples/reference.csv. */
  static final double SWITCHING_GBM = 2.283410e-10;

  private Results() {}

  /** The result in a folder, without the one field that may depend on where it ran. */
  static JsonNode in(Path folder) throws IOException {
    return of(Files.readString(folder.resolve("result.json")));
  }

  /** The same from its text. */
  static JsonNode of(String json) throws IOException {
    return JSON.readValue(json, ObjectNode.class).without("work");
  }

  /** A sound result fails this less than once in 100,000 seeds, if its error is near normal. */
  static void assertAgrees(JsonNode result, double truth) {
    assertThat(result.path("status").asText()).isEqualTo("converged");
    assertThat(result.path("estimate").asDouble())
        .isCloseTo(truth, within(4.5 * result.path("standardError").asDouble()));
  }
}
