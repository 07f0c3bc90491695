package dev.obol.signing;

import dev.obol.fetch.FetchRequest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import okhttp3.HttpUrl;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * AWS Signature Version 4, in the Authorization header.
 *
 * @param sessionToken for temporary keys, or else null
 * @param service such as {@code s3} or {@code execute-api}
 */
public record AwsV4Signer(
    String accessKey,
    String secretKey,
    @Nullable String sessionToken,
    String region,
    String service)
    implements Signer {
  private static final String ALGORITHM = "AWS4-HMAC-SHA256";
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  @Override
  public FetchRequest sign(FetchRequest request) {
    return sign(request, Instant.now());
  }

  FetchRequest sign(FetchRequest request, Instant now) {
    String stamp = STAMP.format(now);
    String bodyHash = Canonical.body(request).sha256().hex();
    HttpUrl url = HttpUrl.get(request.url());
    String query = Canonical.sortedQuery(Canonical.parameters(url));
    String path = path(url);
    // What is sent is what was signed, since servers differ on whether a + is a space.
    HttpUrl.Builder sent = url.newBuilder().encodedQuery(query.isEmpty() ? null : query);
    FetchRequest.Builder signed = request.toBuilder().header("X-Amz-Date", stamp);
    if (isS3()) {
      sent.encodedPath(path);
      signed.header("X-Amz-Content-Sha256", bodyHash);
    }
    if (sessionToken != null) {
      signed.header("X-Amz-Security-Token", sessionToken);
    }
    Map<String, String> headers = signedHeaders(signed.url(sent.toString()).build());
    StringBuilder lines = new StringBuilder();
    headers.forEach((name, value) -> lines.append(name).append(':').append(value).append('\n'));
    String names = String.join(";", headers.keySet());
    String canonical = String.join("\n", request.method(), path, query, lines, names, bodyHash);

    List<String> scope = List.of(stamp.substring(0, 8), region, service, "aws4_request");
    ByteString key = ByteString.encodeUtf8("AWS4" + secretKey);
    for (String part : scope) {
      key = ByteString.encodeUtf8(part).hmacSha256(key);
    }
    String toSign =
        String.join(
            "\n",
            ALGORITHM,
            stamp,
            String.join("/", scope),
            ByteString.encodeUtf8(canonical).sha256().hex());
    return signed
        .header(
            "Authorization",
            "%s Credential=%s/%s, SignedHeaders=%s, Signature=%s"
                .formatted(
                    ALGORITHM,
                    accessKey,
                    String.join("/", scope),
                    names,
                    ByteString.encodeUtf8(toSign).hmacSha256(key).hex()))
        .build();
  }

  private boolean isS3() {
    return service.equals("s3");
  }

  /** S3 signs each segment encoded once. Other services encode again, and ignore empty segments. */
  private String path(HttpUrl url) {
    List<String> segments = isS3() ? url.pathSegments() : url.encodedPathSegments();
    String path = "/" + String.join("/", segments.stream().map(Canonical::encode).toList());
    return isS3() ? path : path.replaceAll("/+", "/");
  }

  /** Only headers that carry meaning are signed, since proxies change others on the way. */
  private static Map<String, String> signedHeaders(FetchRequest request) {
    Map<String, String> headers = new TreeMap<>(Map.of("host", Canonical.host(request)));
    request
        .headers()
        .forEach(
            (name, value) -> {
              if (name.matches("(?i)x-amz-.*|content-(type|md5)|range|date")) {
                headers.put(name.toLowerCase(Locale.ROOT), value.strip().replaceAll("\\s+", " "));
              }
            });
    return headers;
  }

  @Override
  public String toString() {
    return "AwsV4Signer[" + region + "/" + service + "]";
  }
}
