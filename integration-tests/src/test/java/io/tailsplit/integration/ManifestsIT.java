package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.batch.v1.JobSpec;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The manifests against the Kubernetes model, and against each other. */
class ManifestsIT {
  /** The model keeps unknown fields through a catch-all setter, which this mapper does not see. */
  private static final ObjectMapper STRICT =
      YAMLMapper.builder()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .annotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              })
          .build();

  @Test
  void roleIsBoundToTheAccountInItsNamespace() throws IOException {
    List<JsonNode> documents = documents("rbac.yaml");
    assertThat(documents).hasSize(4);
    String namespace = name(parse(documents.get(0), Namespace.class));
    ServiceAccount account = parse(documents.get(1), ServiceAccount.class);
    Role role = parse(documents.get(2), Role.class);
    RoleBinding binding = parse(documents.get(3), RoleBinding.class);

    assertThat(List.of(account, role, binding))
        .allMatch(resource -> resource.getMetadata().getNamespace().equals(namespace));
    assertThat(binding.getRoleRef().getName()).isEqualTo(name(role));
    assertThat(binding.getSubjects().get(0).getName()).isEqualTo(name(account));
  }

  @Test
  void nightlyJobUsesTheAccountAndTheVolumeAndRetriesOnlyFailures() throws IOException {
    List<JsonNode> documents = documents("cronjob.yaml");
    assertThat(documents).hasSize(2);
    PersistentVolumeClaim claim = parse(documents.get(0), PersistentVolumeClaim.class);
    JobSpec job = parse(documents.get(1), CronJob.class).getSpec().getJobTemplate().getSpec();
    PodSpec pod = job.getTemplate().getSpec();
    Container driver = pod.getContainers().get(0);

    assertThat(pod.getServiceAccountName())
        .isEqualTo(name(parse(documents("rbac.yaml").get(1), ServiceAccount.class)));
    assertThat(pod.getVolumes().get(0).getPersistentVolumeClaim().getClaimName())
        .isEqualTo(name(claim));
    assertThat(job.getPodFailurePolicy().getRules())
        .filteredOn(rule -> rule.getAction().equals("FailJob"))
        .singleElement()
        .satisfies(
            rule -> {
              assertThat(rule.getOnExitCodes().getContainerName()).isEqualTo(driver.getName());
              assertThat(rule.getOnExitCodes().getValues()).containsExactly(2, 3, 4);
            });
    assertThat(job.getPodFailurePolicy().getRules())
        .filteredOn(rule -> rule.getAction().equals("Ignore") && rule.getOnExitCodes() != null)
        .flatMap(rule -> rule.getOnExitCodes().getValues())
        .containsExactly(75);
  }

  @Test
  void misspeltFieldWouldBeNoticed() throws IOException {
    String misspelt = documents("cronjob.yaml").get(1).toString().replace("mountPath", "mountpath");

    assertThatThrownBy(() -> parse(STRICT.readTree(misspelt), CronJob.class))
        .isInstanceOf(UnrecognizedPropertyException.class);
  }

  private static List<JsonNode> documents(String file) throws IOException {
    String text = Files.readString(Product.DEPLOY.resolve("kubernetes").resolve(file));
    return STRICT.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
  }

  private static <T extends HasMetadata> T parse(JsonNode document, Class<T> type)
      throws IOException {
    assertThat(document.path("kind").asText()).isEqualTo(HasMetadata.getKind(type));
    assertThat(document.path("apiVersion").asText()).isEqualTo(HasMetadata.getApiVersion(type));
    return STRICT.treeToValue(document, type);
  }

  private static String name(HasMetadata resource) {
    return resource.getMetadata().getName();
  }
}
