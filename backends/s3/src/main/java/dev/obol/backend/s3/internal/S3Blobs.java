package dev.obol.backend.s3.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Redaction;
import dev.obol.internal.Spelling;
import dev.obol.storage.internal.BlobRecords;
import dev.obol.storage.internal.Blobs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Blobs as S3 objects, over the fetch chain. */
record S3Blobs(Fetcher fetcher, Bucket bucket) implements Blobs {
  /** The least that S3 takes for any part but the last. */
  private static final int PART_BYTES = 5 << 20;

  private static final int KEYS_PER_PAGE = 1000;
  private static final Duration ABORT_TIMEOUT = Duration.ofSeconds(5);
  private static final String JSON = "application/json";

  @Override
  public void put(String key, byte[] bytes) {
    if (bytes.length <= PART_BYTES) {
      send(bucket.request("PUT", key).body(bytes, JSON));
      return;
    }
    String upload =
        text(
            xml(
                send(
                    bucket.request("POST", key).query("uploads", "").header("Content-Type", JSON))),
            "UploadId");
    try {
      putParts(key, upload, bytes);
    } catch (ObolException failure) {
      abort(key, upload, failure);
      throw failure;
    }
  }

  private void putParts(String key, String upload, byte[] bytes) {
    StringBuilder parts = new StringBuilder("<CompleteMultipartUpload>");
    for (int from = 0, number = 1; from < bytes.length; from += PART_BYTES, number++) {
      byte[] part = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + PART_BYTES));
      FetchResponse stored =
          send(
              bucket
                  .request("PUT", key)
                  .query("partNumber", String.valueOf(number))
                  .query("uploadId", upload)
                  .body(part, "application/octet-stream"));
      String tag = stored.header("ETag").orElse("").replace("&", "&amp;").replace("<", "&lt;");
      parts
          .append("<Part><PartNumber>")
          .append(number)
          .append("</PartNumber><ETag>")
          .append(tag)
          .append("</ETag></Part>");
    }
    byte[] list = parts.append("</CompleteMultipartUpload>").toString().getBytes(UTF_8);
    FetchResponse done =
        send(bucket.request("POST", key).query("uploadId", upload).body(list, "application/xml"));
    // S3 sends its 200 before it has joined the parts, and reports a failure in the body.
    // Compatible servers differ in what they call the root of a success.
    if (xml(done).selectFirst("CompleteMultipartUploadResult, ETag") == null) {
      throw refusal(done);
    }
  }

  /** Parts that are left behind are billed, so they are removed even after a cancellation. */
  private void abort(String key, String upload, ObolException failure) {
    boolean interrupted = Thread.interrupted();
    try {
      send(bucket.request("DELETE", key).query("uploadId", upload).timeout(ABORT_TIMEOUT));
    } catch (ObolException e) {
      failure.addSuppressed(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public Optional<byte[]> get(String key) {
    FetchResponse response =
        fetcher.fetch(bucket.request("GET", key).maxBytes(BlobRecords.MAX_BYTES).build());
    if (response.status() == 404 && !text(xml(response), "Code").equals("NoSuchBucket")) {
      return Optional.empty();
    }
    return Optional.of(checked(response).body());
  }

  @Override
  public List<String> list(String prefix, String after, int limit) {
    List<String> keys = new ArrayList<>();
    String token = "";
    while (true) {
      FetchRequest.Builder request =
          bucket
              .request("GET", null)
              .query("list-type", "2")
              .query("prefix", bucket.prefix() + prefix)
              .query("max-keys", String.valueOf(Math.min(KEYS_PER_PAGE, limit - keys.size())));
      if (!token.isEmpty()) {
        request.query("continuation-token", token);
      } else if (!after.isEmpty()) {
        request.query("start-after", bucket.prefix() + after);
      }
      FetchResponse response = send(request);
      Document page = xml(response);
      if (page.selectFirst("ListBucketResult") == null) {
        throw refusal(response);
      }
      page.select("Contents > Key").stream()
          .map(Element::wholeText)
          .filter(key -> key.startsWith(bucket.prefix()))
          .forEach(key -> keys.add(key.substring(bucket.prefix().length())));
      String next = text(page, "NextContinuationToken");
      if (keys.size() >= limit || next.isEmpty() || next.equals(token)) {
        return keys;
      }
      token = next;
    }
  }

  @Override
  public void delete(String key) {
    send(bucket.request("DELETE", key));
  }

  private FetchResponse send(FetchRequest.Builder request) {
    return checked(fetcher.fetch(request.build()));
  }

  private FetchResponse checked(FetchResponse response) {
    if (response.status() / 100 != 2) {
      throw refusal(response);
    }
    return response;
  }

  private ObolException refusal(FetchResponse response) {
    Document error = xml(response);
    String region = response.header("x-amz-bucket-region").orElse(text(error, "Region"));
    String reason =
        (text(error, "Code") + " " + Spelling.shorten(text(error, "Message"), 300)).strip();
    ObolException failure =
        new ObolException(
            response.status() == 401 || response.status() == 403
                ? ErrorCode.DENIED
                : ErrorCode.STORAGE,
            "S3 at "
                + bucket.url()
                + " answered with HTTP "
                + response.status()
                + ": "
                + (reason.isEmpty() ? "not an S3 reply" : reason),
            region.isEmpty() || region.equals(bucket.signer().region())
                ? "Check bucket, endpoint, path_style and the keys' permissions."
                : "Set region = \"" + region + "\".");
    List<String> keys =
        List.of(
            bucket.signer().accessKey(),
            bucket.signer().secretKey(),
            requireNonNullElse(bucket.signer().sessionToken(), ""));
    return new Redaction(keys).apply(failure.with("status", response.status()));
  }

  private static Document xml(FetchResponse response) {
    return Jsoup.parse(response.text(), "", Parser.xmlParser());
  }

  private static String text(Document document, String name) {
    Element element = document.selectFirst(name);
    return element == null ? "" : element.text();
  }
}
