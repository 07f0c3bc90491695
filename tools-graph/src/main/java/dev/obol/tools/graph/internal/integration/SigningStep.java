package dev.obol.tools.graph.internal.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.pipeline.RequestStep;
import dev.obol.settings.Secrets;
import dev.obol.signing.AwsV4Signer;
import dev.obol.signing.HmacSigner;
import dev.obol.signing.OAuth1Signer;
import dev.obol.signing.SidecarSigner;
import dev.obol.signing.Signer;
import dev.obol.tool.Arg;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The {@code signing} table of a pipeline node. */
final class SigningStep {
  enum Type {
    NONE,
    NOOP,
    HMAC,
    AWS_V4,
    AWS_SIGV4,
    OAUTH1,
    SIDECAR,
    HTTP;

    List<String> fields() {
      return switch (this) {
        case NONE, NOOP -> List.of();
        case HMAC ->
            List.of("secret", "secret_encoding", "algorithm", "message", "headers", "encoding");
        case AWS_V4, AWS_SIGV4 ->
            List.of("access_key", "secret_key", "session_token", "region", "service");
        case OAUTH1 ->
            List.of(
                "consumer_key",
                "consumer_secret",
                "token",
                "token_secret",
                "realm",
                "signature_method");
        case SIDECAR, HTTP ->
            List.of("endpoint", "timeout_secs", "bearer_token", "extra_headers", "context");
      };
    }
  }

  enum SecretEncoding {
    TEXT,
    HEX,
    BASE64
  }

  /** The fields of every type. */
  record Table(
      @Arg(aliases = "kind") Type type,
      @Arg(aliases = "key") @Nullable String secret,
      @Nullable SecretEncoding secretEncoding,
      HmacSigner.@Nullable Algorithm algorithm,
      @Nullable String message,
      @Nullable Map<String, String> headers,
      HmacSigner.@Nullable Encoding encoding,
      @Arg(aliases = "access_key_id") @Nullable String accessKey,
      @Arg(aliases = "secret_access_key") @Nullable String secretKey,
      @Nullable String sessionToken,
      @Nullable String region,
      @Nullable String service,
      @Nullable String consumerKey,
      @Nullable String consumerSecret,
      @Nullable String token,
      @Nullable String tokenSecret,
      @Nullable String realm,
      OAuth1Signer.@Nullable Method signatureMethod,
      @Nullable String endpoint,
      @Arg(aliases = "timeout", min = 0, max = 3600) @Nullable Double timeoutSecs,
      @Nullable String bearerToken,
      @Nullable Map<String, String> extraHeaders,
      @Nullable JsonNode context) {}

  private SigningStep() {}

  static RequestStep<Table> of(Engine engine) {
    return new RequestStep<>("signing", Table.class, table -> signer(engine, table));
  }

  private static Signer signer(Engine engine, Table table) {
    List<String> own = table.type().fields();
    for (String field : Json.tree(table).propertyNames()) {
      if (!own.isEmpty() && !own.contains(field) && !field.equals("type")) {
        throw ObolException.invalid(
            "This type of signing has no " + field + ".",
            "Its fields are " + String.join(", ", own) + ".");
      }
    }
    return switch (table.type()) {
      case NONE, NOOP -> request -> request;
      case HMAC -> hmac(table);
      case AWS_V4, AWS_SIGV4 ->
          new AwsV4Signer(
              needed(table.accessKey(), "access_key"),
              needed(table.secretKey(), "secret_key"),
              table.sessionToken(),
              requireNonNullElse(table.region(), "us-east-1"),
              needed(table.service(), "service"));
      case OAUTH1 ->
          OAuth1Signer.of(
                  needed(table.consumerKey(), "consumer_key"),
                  needed(table.consumerSecret(), "consumer_secret"))
              .withToken(table.token(), table.tokenSecret())
              .withRealm(table.realm())
              .withMethod(
                  requireNonNullElse(table.signatureMethod(), OAuth1Signer.Method.HMAC_SHA1));
      case SIDECAR, HTTP -> sidecar(engine, table);
    };
  }

  private static Signer hmac(Table table) {
    String secret = needed(table.secret(), "secret");
    ByteString key =
        switch (requireNonNullElse(table.secretEncoding(), SecretEncoding.TEXT)) {
          case TEXT -> ByteString.encodeUtf8(secret);
          case HEX -> secret.matches("(\\p{XDigit}{2})*+") ? ByteString.decodeHex(secret) : null;
          case BASE64 -> ByteString.decodeBase64(secret);
        };
    if (key == null) {
      throw ObolException.invalid(
          "The secret is not in its secret_encoding.", "Correct one of them.");
    }
    HmacSigner signer = HmacSigner.of(key.toByteArray());
    signer = table.algorithm() == null ? signer : signer.withAlgorithm(table.algorithm());
    signer = table.message() == null ? signer : signer.withMessage(table.message());
    signer = table.headers() == null ? signer : signer.withHeaders(table.headers());
    return table.encoding() == null ? signer : signer.withEncoding(table.encoding());
  }

  /** The sidecar sees the whole request, so any secret in it must be granted to its host too. */
  private static Signer sidecar(Engine engine, Table table) {
    FetchRequest.Builder builder =
        FetchRequest.get(requireNonNullElse(table.endpoint(), "http://localhost:27042/sign"));
    if (table.timeoutSecs() != null) {
      builder.timeout(Duration.ofMillis(Math.round(table.timeoutSecs() * 1000)));
    }
    if (table.extraHeaders() != null) {
      table.extraHeaders().forEach(builder::header);
    }
    if (table.bearerToken() != null) {
      builder.header("Authorization", "Bearer " + table.bearerToken());
    }
    FetchRequest sidecar = builder.build();
    Signer signer =
        new SidecarSigner(
            engine.get(Fetcher.PART), sidecar, requireNonNullElse(table.context(), Json.object()));
    Secrets secrets = engine.get(Engine.SECRETS);
    secrets.checkDestination(table.toString(), sidecar.host());
    return request -> {
      secrets.checkDestination(
          request.url() + request.headers() + new String(request.body().orElse(new byte[0]), UTF_8),
          sidecar.host());
      return signer.sign(request);
    };
  }

  private static String needed(@Nullable String value, String field) {
    if (value == null) {
      throw ObolException.invalid("The argument " + field + " is missing.", "Add it to signing.");
    }
    return value;
  }
}
