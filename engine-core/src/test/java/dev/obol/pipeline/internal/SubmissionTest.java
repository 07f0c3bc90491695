package dev.obol.pipeline.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobSpec;
import dev.obol.net.Trust;
import dev.obol.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SubmissionTest {
  private static final Settings KEYED = Settings.of(Map.of("OBOL_SECRET_KEY", "KEY"));

  private static JsonNode stored(String text, Map<String, JsonNode> variables, Settings settings) {
    return new Submission(text, variables, null, Trust.CALLER, null, null).stored(settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "token   = \"hunter22\"",
        "password = 'hunter22 ${env:REST}'",
        "client_secret = '''\nhunter22'''",
        "headers = {Authorization = 'Bearer hunter22'}",
        "{\"headers\": {\"X-Api-Key\": \"hunter22\"}}",
        "headers.Cookie = 'id=hunter22'",
        "url = 'https://a.test/?access_token=hunter22'",
        "subscribe_message = \"{\\\"apiKey\\\": \\\"hunter22\\\"}\"",
        "token = '${vars.t}'\n[vars]\nt = 'hunter22'"
      })
  void aCredentialIsSealed(String text) {
    assertThat(stored(text, Map.of(), KEYED).propertyNames()).containsExactly("sealed");
    assertThat(stored(text, Map.of(), KEYED).toString()).doesNotContain("hunter22");
  }

  @Test
  void soIsOneInAVariable() {
    assertThat(stored("", Map.of("api_key", Json.tree("hunter22")), KEYED).toString())
        .doesNotContain("hunter22");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "token = \"${env:TOKEN}\"",
        "headers = {Authorization = 'Bearer ${env:TOKEN}'}",
        "auth = {type = 'api_key_query', param = 'api_key', key = '${env:KEY}'}",
        "max_tokens = 5\nauthor = 'Ann'\n[nodes.params.auth]\ntype = 'none'"
      })
  void aDefinitionWithoutOneNeedsNoKey(String text) {
    assertThat(stored(text, Map.of(), KEYED).path("text").asString()).isEqualTo(text);
  }

  @Test
  void aClusterSealsOnlyWithAKeyThatItsWorkersCanShare() {
    String queue = "redis://127.0.0.1:1";
    assertThat(stored("token = 'a'", Map.of(), KEYED.with("OBOL_QUEUE", queue)).has("sealed"))
        .isTrue();
    assertThat(
            stored("token = 'a'", Map.of(), Settings.of(Map.of("OBOL_QUEUE", queue))).has("text"))
        .isTrue();
  }

  @Test
  void aSealedRunOfFormatOneOpensOnlyWithItsKey() {
    String sealed =
        "sealed1.Dccml76tttN_bEHv3SVbaPjJNCmPGRf0JWjKJUy1nlErt-mulfslGT777edz7ZDJi61TBrDTTeW9qJpvz1jc-SzEvcLrMXuMV6tdXxcfVU4c9kqFX9cvlnlvpkSYHsvENOfCoKGtsFMPD-sV7Pl62VyVVq04aLkgzXXhRPFjbpu89mSnO6V53w";
    assertThat(open(sealed, KEYED).text())
        .isEqualTo("nodes=[{name='a',service='merge',input={token='hunter22'}}]");
    assertThatThrownBy(() -> open(sealed, KEYED.with("OBOL_SECRET_KEY", "OTHER")))
        .hasMessageContaining("another key");
    assertThatThrownBy(() -> open(sealed.replace("sealed1", "sealed2"), KEYED))
        .hasMessageContaining("newer");
  }

  private static Submission open(String sealed, Settings settings) {
    try (Engine engine = Engine.builder(settings).build()) {
      JobSpec spec = JobSpec.of(PipelineKind.NAME, "", Map.of("sealed", sealed), 1, 1, null);
      return Submission.of(new JobContext(engine, null, "", spec, () -> true));
    }
  }
}
