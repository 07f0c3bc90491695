package dev.obol.signing;

import static java.util.Objects.requireNonNullElse;

import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Ids;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import okhttp3.HttpUrl;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * OAuth 1.0a as in RFC 5849, in the Authorization header. The query and a form body are signed.
 * Immutable.
 */
public final class OAuth1Signer implements Signer {
  /** The signature methods. */
  public enum Method {
    HMAC_SHA1,
    HMAC_SHA256
  }

  private record Credentials(String id, String secret) {}

  private final Credentials consumer;
  private final Credentials token;
  private final @Nullable String realm;
  private final Method signatureMethod;

  private OAuth1Signer(
      Credentials consumer, Credentials token, @Nullable String realm, Method signatureMethod) {
    this.consumer = consumer;
    this.token = token;
    this.realm = realm;
    this.signatureMethod = signatureMethod;
  }

  /** Returns a signer with HMAC-SHA1, no token and no realm. */
  public static OAuth1Signer of(String consumerKey, String consumerSecret) {
    return new OAuth1Signer(
        new Credentials(consumerKey, consumerSecret),
        new Credentials("", ""),
        null,
        Method.HMAC_SHA1);
  }

  /** Returns a copy that signs for a user. Null leaves a part out. */
  public OAuth1Signer withToken(@Nullable String token, @Nullable String secret) {
    return new OAuth1Signer(
        consumer,
        new Credentials(requireNonNullElse(token, ""), requireNonNullElse(secret, "")),
        realm,
        signatureMethod);
  }

  /** Returns a copy that names a realm in the header, or none for null. */
  public OAuth1Signer withRealm(@Nullable String realm) {
    return new OAuth1Signer(consumer, token, realm, signatureMethod);
  }

  public OAuth1Signer withMethod(Method method) {
    return new OAuth1Signer(consumer, token, realm, method);
  }

  @Override
  public FetchRequest sign(FetchRequest request) {
    // The version is optional in the RFC, but many servers ask for it.
    return sign(
        request,
        Map.of(
            "oauth_timestamp",
            String.valueOf(Instant.now().getEpochSecond()),
            "oauth_nonce",
            Ids.random(26),
            "oauth_version",
            "1.0"));
  }

  FetchRequest sign(FetchRequest request, Map<String, String> varying) {
    Map<String, String> protocol = new TreeMap<>(varying);
    protocol.put("oauth_consumer_key", consumer.id());
    protocol.put("oauth_signature_method", signatureMethod.name().replace('_', '-'));
    if (!token.id().isEmpty()) {
      protocol.put("oauth_token", token.id());
    }
    HttpUrl url = HttpUrl.get(request.url());
    List<Map.Entry<String, String>> parameters = Canonical.parameters(url);
    if (request
        .header("Content-Type")
        .orElse("")
        .toLowerCase(Locale.ROOT)
        .startsWith("application/x-www-form-urlencoded")) {
      parameters.addAll(
          Canonical.parameters(
              url.newBuilder().encodedQuery(Canonical.body(request).utf8()).build()));
    }
    parameters.addAll(protocol.entrySet());
    String address = url.scheme() + "://" + Canonical.host(request) + url.encodedPath();
    ByteString base =
        ByteString.encodeUtf8(
            request.method()
                + "&"
                + Canonical.encode(address)
                + "&"
                + Canonical.encode(Canonical.sortedQuery(parameters)));
    ByteString key =
        ByteString.encodeUtf8(
            Canonical.encode(consumer.secret()) + "&" + Canonical.encode(token.secret()));
    protocol.put(
        "oauth_signature",
        (signatureMethod == Method.HMAC_SHA1 ? base.hmacSha1(key) : base.hmacSha256(key)).base64());

    StringJoiner header = new StringJoiner(", ", "OAuth ", "");
    if (realm != null) {
      header.add("realm=\"" + realm.replaceAll("[\"\\\\]", "\\\\$0") + "\"");
    }
    protocol.forEach((name, value) -> header.add(name + "=\"" + Canonical.encode(value) + "\""));
    return request.toBuilder().header("Authorization", header.toString()).build();
  }
}
