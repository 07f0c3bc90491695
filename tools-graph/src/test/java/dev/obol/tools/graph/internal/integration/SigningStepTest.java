package dev.obol.tools.graph.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.fetch.FetchRequest;
import dev.obol.signing.Signer;
import dev.obol.tool.internal.Binder;
import dev.obol.tools.graph.internal.source.SourceRig;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigningStepTest {
  @AutoClose private final SourceRig rig = new SourceRig();

  private String authorization(String table) {
    Signer signer =
        (Signer)
            SigningStep.of(rig.engine())
                .factory()
                .apply(Binder.bind(rig.parse("{" + table + "}"), SigningStep.Table.class));
    return signer
        .sign(FetchRequest.get(rig.site.url("/")).build())
        .header("Authorization")
        .orElseThrow();
  }

  /** RFC 2202, test case 2, with the key written each way. */
  @ParameterizedTest
  @CsvSource({"text,Jefe", "hex,4a656665", "base64,SmVmZQ=="})
  void readsAnHmacSecretInItsEncoding(String encoding, String secret) {
    assertThat(
            authorization(
                "type:'hmac', algorithm:'sha1', encoding:'base64', message:'what do ya want for nothing?',"
                    + " headers:{Authorization:'{signature}'}, secret_encoding:'%s', secret:'%s'"
                        .formatted(encoding, secret)))
        .isEqualTo("7/zfauXrL6LSdBbV8YTfnCWafHk=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type:'aws_sigv4', access_key_id:'a', secret_key:'s', service:'sqs'                   | /us-east-1/sqs/
          type:'oauth1', consumer_key:'c', consumer_secret:'s', token:'t', realm:'r'           | oauth_token="t"
          type:'oauth1', consumer_key:'c', consumer_secret:'s', signature_method:'HMAC-SHA256' | HMAC-SHA256
          """)
  void passesEachTypeItsFields(String table, String shown) {
    assertThat(authorization(table)).contains(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type:'hmac'                                     | secret is missing
          type:'hmac', secret:'s', region:'eu'            | has no region
          type:'hmac', secret:'s', secret_encoding:'hex'  | not in its secret_encoding
          type:'hmac', secret:'s', message:'{verb}'       | {verb} is not one of
          type:'aws_v4', access_key:'a', secret_key:'s'   | service is missing
          """)
  void namesWhatIsWrong(String table, String message) {
    assertThatThrownBy(() -> authorization(table)).hasMessageContaining(message);
  }
}
