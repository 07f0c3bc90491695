package dev.obol.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.signing.HmacSigner.Algorithm;
import dev.obol.testing.Site;
import java.time.Instant;
import java.util.Map;
import okio.ByteString;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The expected signatures are published ones. Requests for their hosts are signed, never sent. */
class SignersTest {
  @AutoClose private final Engine engine = Engine.builder(Settings.of(Map.of())).build();
  @AutoClose private final Site site = Site.start();

  private static String authorization(FetchRequest signed) {
    return signed.header("Authorization").orElseThrow();
  }

  private static FetchRequest.Builder post(String url, String body, String type) {
    return FetchRequest.get(url).method("POST").body(body.getBytes(UTF_8), type);
  }

  /** From the AWS Signature Version 4 test suite. */
  @ParameterizedTest
  @CsvSource({
    "GET,/,5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31",
    "GET,//,5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31",
    "GET,/?Param2=value2&Param1=value1,b97d918cfa904a5beff61c982a1b6f458b799221646efd99d3219ec94cdf2500",
    "GET,/?ሴ=bar,2cdec8eed098649ff3a119c94853b13c643bcf08f8b0a1d91e12c9027818dd04",
    "POST,/,5da7c1a2acd57cee7505fc6676e4e544621c30862966e37dddb68e92efbe5d6b"
  })
  void awsSuite(String method, String target, String signature) {
    AwsV4Signer signer =
        new AwsV4Signer(
            "AKIDEXAMPLE",
            "wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY",
            null,
            "us-east-1",
            "service");
    FetchRequest request =
        FetchRequest.get("https://example.amazonaws.com" + target).method(method).build();
    assertThat(authorization(signer.sign(request, Instant.parse("2015-08-30T12:36:00Z"))))
        .isEqualTo(
            "AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE/20150830/us-east-1/service/aws4_request, SignedHeaders=host;x-amz-date, Signature="
                + signature);
  }

  /** From the examples in the Amazon S3 API reference. */
  @Test
  void s3Examples() {
    AwsV4Signer signer =
        new AwsV4Signer(
            "AKIDEXAMPLE", "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY", null, "us-east-1", "s3");
    Instant then = Instant.parse("2013-05-24T00:00:00Z");
    String bucket = "https://examplebucket.s3.amazonaws.com/";
    assertThat(
            authorization(
                signer.sign(
                    FetchRequest.get(bucket + "test.txt").header("Range", "bytes=0-9").build(),
                    then)))
        .endsWith("f0e8bdb87c964420e857bd35b5d6ed310bd44f0170aba48dd91039c6036bdb41");
    assertThat(authorization(signer.sign(FetchRequest.get(bucket + "?lifecycle").build(), then)))
        .endsWith("fea454ca298b7da1c68078a5d1bdbfbbe0d65c699e0f91ac7a200a0136783543");
    FetchRequest put =
        post(bucket + "test$file.text", "Welcome to Amazon S3.", "")
            .method("PUT")
            .removeHeader("Content-Type")
            .header("Date", "Fri, 24 May 2013 00:00:00 GMT")
            .header("x-amz-storage-class", "REDUCED_REDUNDANCY")
            .build();
    assertThat(authorization(signer.sign(put, then)))
        .endsWith("98ad721746da40c64f1a55b78f14c238d841ea1380cd77a1b5971af0ece108bd");
  }

  /** From RFC 5849, section 1.2, and section 3.1 with its erratum. */
  @Test
  void oauth1Examples() {
    OAuth1Signer photos =
        OAuth1Signer.of("dpf43f3p2l4k3l03", "kd94hf93k423kf44")
            .withToken("nnch734d00sl2jdk", "pfkkdhi9sl3r4s00")
            .withRealm("Photos");
    FetchRequest get =
        FetchRequest.get("http://photos.example.net/photos?file=vacation.jpg&size=original")
            .build();
    assertThat(
            authorization(
                photos.sign(get, Map.of("oauth_timestamp", "137131202", "oauth_nonce", "chapoH"))))
        .startsWith("OAuth realm=\"Photos\", ")
        .contains("oauth_signature=\"MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D\"");
    OAuth1Signer forms =
        OAuth1Signer.of("9djdj82h48djs9d2", "j49sk3j29djd")
            .withToken("kkk9d7dh3k39sjv7", "dh893hdasih9");
    FetchRequest form =
        post(
                "http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b",
                "c2&a3=2+q", "application/x-www-form-urlencoded")
            .build();
    assertThat(
            authorization(
                forms.sign(
                    form, Map.of("oauth_timestamp", "137131201", "oauth_nonce", "7d8f3e4a"))))
        .contains("r6%2FTJjbCOr97%2F%2BUU0NsvSne7s5g%3D");
  }

  /** From RFC 2202 and RFC 4231, test case 2. */
  @ParameterizedTest
  @CsvSource({
    "SHA1,effcdf6ae5eb2fa2d27416d5f184df9c259a7c79",
    "SHA256,5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
    "SHA512,164b7a7bfcf819e2e395fbe73b56e0a387bd64222e831fd610270cd7ea2505549758bf75c05a994a6d034f65f8f0e6fdcaeab1a34d4a6b4b636e070a38bce737"
  })
  void hmacVectors(Algorithm algorithm, String signature) {
    HmacSigner signer =
        HmacSigner.of("Jefe")
            .withAlgorithm(algorithm)
            .withMessage("what do ya {body}?")
            .withHeaders(Map.of("Authorization", "{signature}"));
    assertThat(
            authorization(
                signer.sign(post(site.url("/"), "want for nothing", "text/plain").build())))
        .isEqualTo(signature);
  }

  @Test
  void signsEachRetryAfreshAndNoOtherOrigin() {
    try (Site other = Site.start().page("/", "there")) {
      site.on(
              "/a",
              exchange ->
                  exchange.send(site.requests().size() == 1 ? 503 : 302, "", "Location", "/b?q=1"))
          .on("/b", exchange -> exchange.redirect(302, other.url("/")));
      engine
          .get(Fetcher.PART)
          .fetch(FetchRequest.get(site.url("/a")).onEachAttempt(HmacSigner.of("key")).build());
      assertThat(site.requests())
          .extracting(sent -> sent.header("X-Request-Signature"))
          .hasSize(3)
          .doesNotHaveDuplicates();
      Site.Exchange last = site.requests().get(2);
      assertThat(last.header("X-Request-Signature"))
          .isEqualTo(
              ByteString.encodeUtf8(last.header("X-Signed-At") + "\nGET\n/b?q=1\n")
                  .hmacSha256(ByteString.encodeUtf8("key"))
                  .hex());
      assertThat(other.requests())
          .singleElement()
          .extracting(sent -> sent.header("X-Request-Signature"))
          .isNull();
    }
  }

  private void sendWithSidecar() {
    Fetcher fetcher = engine.get(Fetcher.PART);
    Signer signer =
        new SidecarSigner(
            fetcher, FetchRequest.get(site.url("/sign")).build(), Json.object().put("seed", 4));
    fetcher.fetch(post(site.url("/api?a=1"), "old", "text/plain").onEachAttempt(signer).build());
  }

  @Test
  void aSidecarMayChangeHeadersQueryAndBody() {
    site.on(
        "/sign",
        exchange ->
            exchange.json(
                "{\"headers\":{\"X-Sig\":\"s\"},\"query_params\":[[\"n\",\"1 2\"]],\"body_b64\":\"bmV3\"}"));
    sendWithSidecar();
    JsonNode asked = Json.parse(site.requests("/sign").get(0).body(), "");
    assertThat(asked)
        .hasToString(
            "{\"method\":\"POST\",\"url\":\"%s\",\"headers\":{\"Content-Type\":\"text/plain\"},\"body_b64\":\"b2xk\",\"context\":{\"seed\":4}}",
            site.url("/api?a=1"));
    Site.Exchange sent = site.requests("/api").get(0);
    assertThat(sent.target() + " " + sent.header("X-Sig") + " " + sent.body())
        .isEqualTo("/api?a=1&n=1%202 s new");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "oops",
        "[]",
        "{\"headers\":[1]}",
        "{\"query_params\":[\"a\"]}",
        "{\"body_b64\":\"!\"}",
        "{\"headers\":{\"A\":\"1\\n2\"}}"
      })
  void nothingIsSentAfterABadAnswerFromTheSidecar(String answer) {
    site.on("/sign", exchange -> exchange.json(answer));
    assertThatThrownBy(this::sendWithSidecar).hasMessageContaining("signing failed");
    assertThat(site.requests("/api")).isEmpty();
  }
}
