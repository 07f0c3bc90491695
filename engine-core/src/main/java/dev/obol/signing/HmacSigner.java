package dev.obol.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Ids;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import okio.Buffer;
import okio.ByteString;

/**
 * An HMAC over a message that a template describes, since every API lays out its own. Templates may
 * use {@code {method} {url} {host} {path} {query} {target} {body} {body_sha256} {timestamp}
 * {timestamp_ms} {timestamp_iso} {nonce}}, and headers also {@code {signature}}. Immutable. Each
 * method that makes one throws {@code invalid_argument} for what cannot be used.
 */
public final class HmacSigner implements Signer {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z0-9_]+)}");
  private static final List<String> NAMES =
      List.of(
          "method",
          "url",
          "host",
          "path",
          "query",
          "target",
          "body",
          "body_sha256",
          "timestamp",
          "timestamp_ms",
          "timestamp_iso",
          "nonce");

  /** The hash functions. */
  public enum Algorithm {
    SHA1,
    SHA256,
    SHA512
  }

  /** Ways to write a signature. */
  public enum Encoding {
    HEX,
    BASE64
  }

  private final ByteString key;
  private final Algorithm algorithm;
  private final String message;
  private final Map<String, String> headers;
  private final Encoding encoding;

  private HmacSigner(
      ByteString key,
      Algorithm algorithm,
      String message,
      Map<String, String> headers,
      Encoding encoding) {
    String values = String.join("", headers.values());
    require(key.size() > 0, "The secret is empty.");
    require(values.contains("{signature}"), "One of the headers must hold {signature}.");
    Matcher placeholder = PLACEHOLDER.matcher(message + values.replace("{signature}", ""));
    while (placeholder.find()) {
      require(
          NAMES.contains(placeholder.group(1)),
          placeholder.group() + " is not one of " + NAMES + ".");
    }
    this.key = key;
    this.algorithm = algorithm;
    this.message = message;
    this.headers = Map.copyOf(headers);
    this.encoding = encoding;
  }

  /** As {@link #of(byte[])}, with a secret in UTF-8. */
  public static HmacSigner of(String secret) {
    return of(secret.getBytes(UTF_8));
  }

  /**
   * Returns a signer that sets X-Request-Signature to the SHA-256 HMAC, in hexadecimal, of four
   * lines: {@code {timestamp_ms}}, {@code {method}}, {@code {target}} and {@code {body}}.
   * X-Signed-At has that time.
   */
  public static HmacSigner of(byte[] key) {
    return new HmacSigner(
        ByteString.of(key),
        Algorithm.SHA256,
        "{timestamp_ms}\n{method}\n{target}\n{body}",
        Map.of("X-Request-Signature", "{signature}", "X-Signed-At", "{timestamp_ms}"),
        Encoding.HEX);
  }

  public HmacSigner withAlgorithm(Algorithm algorithm) {
    return new HmacSigner(key, algorithm, message, headers, encoding);
  }

  /** Returns a copy that signs what this template gives. */
  public HmacSigner withMessage(String template) {
    return new HmacSigner(key, algorithm, template, headers, encoding);
  }

  /** Returns a copy that sets these headers, by name, in place of the usual two. */
  public HmacSigner withHeaders(Map<String, String> templates) {
    return new HmacSigner(key, algorithm, message, templates, encoding);
  }

  public HmacSigner withEncoding(Encoding encoding) {
    return new HmacSigner(key, algorithm, message, headers, encoding);
  }

  @Override
  public FetchRequest sign(FetchRequest request) {
    HttpUrl url = HttpUrl.get(request.url());
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    String query = requireNonNullElse(url.encodedQuery(), "");
    Map<String, ByteString> values = new HashMap<>(Map.of("body", Canonical.body(request)));
    Map.ofEntries(
            Map.entry("method", request.method()),
            Map.entry("url", url.newBuilder().fragment(null).toString()),
            Map.entry("host", Canonical.host(request)),
            Map.entry("path", url.encodedPath()),
            Map.entry("query", query),
            Map.entry(
                "target", url.encodedPath() + (url.encodedQuery() == null ? "" : "?" + query)),
            Map.entry("body_sha256", Canonical.body(request).sha256().hex()),
            Map.entry("timestamp", String.valueOf(now.getEpochSecond())),
            Map.entry("timestamp_ms", String.valueOf(now.toEpochMilli())),
            Map.entry("timestamp_iso", now.toString()),
            Map.entry("nonce", Ids.random(26)))
        .forEach((name, value) -> values.put(name, ByteString.encodeUtf8(value)));

    ByteString text = fill(message, values);
    ByteString mac =
        switch (algorithm) {
          case SHA1 -> text.hmacSha1(key);
          case SHA256 -> text.hmacSha256(key);
          case SHA512 -> text.hmacSha512(key);
        };
    values.put(
        "signature", ByteString.encodeUtf8(encoding == Encoding.HEX ? mac.hex() : mac.base64()));
    FetchRequest.Builder signed = request.toBuilder();
    headers.forEach((name, template) -> signed.header(name, fill(template, values).utf8()));
    return signed.build();
  }

  private static ByteString fill(String template, Map<String, ByteString> values) {
    Buffer filled = new Buffer();
    Matcher placeholder = PLACEHOLDER.matcher(template);
    int done = 0;
    while (placeholder.find()) {
      filled
          .writeUtf8(template, done, placeholder.start())
          .write(values.getOrDefault(placeholder.group(1), ByteString.EMPTY));
      done = placeholder.end();
    }
    return filled.writeUtf8(template, done, template.length()).readByteString();
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw ObolException.invalid(fault, "Correct the signing.");
    }
  }
}
