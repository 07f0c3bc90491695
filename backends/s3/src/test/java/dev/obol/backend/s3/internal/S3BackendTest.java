package dev.obol.backend.s3.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Ids;
import dev.obol.internal.Json;
import dev.obol.pipeline.ServiceCall;
import dev.obol.settings.Settings;
import dev.obol.settings.Workspace;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.Sinks;
import dev.obol.testing.Await;
import dev.obol.testing.Needs;
import dev.obol.testing.Site;
import dev.obol.testing.StorageContract;
import dev.obol.tool.internal.Binder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.gaul.s3proxy.AuthenticationType;
import org.gaul.s3proxy.S3Proxy;
import org.jclouds.ContextBuilder;
import org.jclouds.blobstore.BlobStore;
import org.jclouds.blobstore.BlobStoreContext;
import org.jclouds.blobstore.TransientApiMetadata;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Runs against S3Proxy, which checks every signature. */
class S3BackendTest extends StorageContract {
  private static BlobStore objects;
  private static S3Proxy server;

  private final String bucket = Ids.random(12).toLowerCase(Locale.ROOT);
  @AutoClose private Engine engine;

  @BeforeAll
  static void startServer() throws Exception {
    objects =
        ContextBuilder.newBuilder(new TransientApiMetadata())
            .credentials("", "")
            .build(BlobStoreContext.class)
            .getBlobStore();
    server =
        S3Proxy.builder()
            .blobStore(objects)
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.AWS_V4, "access-id", "secret-key")
            .build();
    server.start();
    Await.until("S3Proxy has started", () -> server.getState().equals("STARTED"));
  }

  @AfterAll
  static void stopServer() throws Exception {
    server.stop();
    objects.getContext().close();
  }

  @BeforeEach
  void start() {
    objects.createContainerInLocation(null, bucket);
    Map<String, String> variables =
        Map.of(
            "AWS_ENDPOINT_URL",
            "http://127.0.0.1:" + server.getPort(),
            "AWS_ACCESS_KEY_ID",
            "access-id",
            "AWS_SECRET_ACCESS_KEY",
            "secret-key");
    engine = Engine.builder(Settings.of(variables)).build();
  }

  @Override
  protected JsonNode run(ObjectNode parameters, JsonNode input) {
    ServiceCall call = ServiceCall.of(input, Duration.ofMinutes(1), "key");
    return Json.tree(
        new S3Backend()
            .services(engine)
            .get(0)
            .run(
                Json.object().put("bucket", bucket).put("prefix", "/my data/").setAll(parameters),
                call));
  }

  /** A bucket has the layout of a folder, so the two share a fixture. */
  private void upload(UnaryOperator<String> change) throws IOException {
    Path stored = Needs.projectRoot().resolve("backends/files/src/test/resources/stored/v1");
    for (String key : List.of("_index/a%20b", "shop/saved/a%20b.json")) {
      byte[] content = change.apply(Files.readString(stored.resolve(key))).getBytes(UTF_8);
      objects.putBlob(bucket, objects.blobBuilder("my data/" + key).payload(content).build());
    }
  }

  @Test
  void opensWhatTheFirstReleaseStored() throws IOException {
    upload(text -> text);
    assertThat(call("action", "list").at("/data/0/id").asString()).isEqualTo("a b");
    assertIsTheStoredRecord(
        call("action", "get", "id", "a b"), "saved", "2026-12-20T01:51:25.803959671Z");
  }

  @Test
  void refusesANewerFormat() throws IOException {
    upload(text -> text.replace("\"version\":1", "\"version\":2"));
    assertRefusesFormat2("a b");
  }

  @Test
  void uploadsALargeRecordInParts() {
    JsonNode large = Json.tree("0123456789".repeat(600_000));
    call(large, "id", "big", "pipeline_id", "p", "node_name", "n");
    assertThat(objects.blobMetadata(bucket, "my data/p/n/big.json").getETag()).contains("-2");
    assertThat(call("action", "get", "id", "big").get("data").equals(large)).isTrue();
  }

  @Test
  void listsMoreKeysThanOneReplyHolds() {
    for (int i = 0; i < 1100; i++) {
      objects.putBlob(
          bucket, objects.blobBuilder("my data/p/n/" + i + ".json").payload(new byte[1]).build());
    }
    assertThat(call("action", "list", "limit", "5000").get("data").findValuesAsString("id"))
        .hasSize(1100)
        .doesNotHaveDuplicates();
  }

  @Test
  void aDestinationNamesTheBucketAndPrefix() {
    try (Sink sink =
        engine
            .get(Sinks.PART)
            .open("s3://" + bucket + "/out", SinkContext.in(Workspace.unconfined()))) {
      sink.checkHealth();
      sink.publish(new SinkRecord("r1", "page", "", Json.tree("text"), Map.of("run_id", "run")));
    }
    assertThat(objects.blobExists(bucket, "out/run/page/r1.json")).isTrue();
  }

  @Test
  void namesWhatS3Refuses() {
    assertThatThrownBy(() -> call("access_key", "access-id", "secret_key", "wrong"))
        .hasMessageContaining("SignatureDoesNotMatch");
    assertThatThrownBy(() -> call("bucket", "absent", "action", "get", "id", "1"))
        .hasMessageContaining("NoSuchBucket");
  }

  @Test
  void theOperatorsKeysDoNotSignForAnotherEndpoint() {
    try (Site other = Site.start()) {
      assertThatThrownBy(() -> call("endpoint", other.url("/")))
          .hasMessageContaining("AWS_ACCESS_KEY_ID may not be used");
      assertThat(other.requests()).isEmpty();
    }
  }

  @Test
  void abortsAnUploadThatFailsBehindA200() {
    try (Site other = Site.start()) {
      assertThatThrownBy(() -> uploadInParts(other, "<Error><Code>InternalError</Code></Error>"))
          .hasMessageContaining("InternalError");
      assertThat(other.requests())
          .last()
          .matches(sent -> sent.method().equals("DELETE") && sent.target().endsWith("uploadId=u1"));
    }
  }

  @Test
  void takesAFinishedUploadUnderAnotherRootName() {
    try (Site other = Site.start()) {
      uploadInParts(
          other,
          "<CompleteMultipartUploadResponse><ETag>a-2</ETag></CompleteMultipartUploadResponse>");
      assertThat(other.requests()).noneMatch(sent -> sent.method().equals("DELETE"));
    }
  }

  private void uploadInParts(Site server, String lastAnswer) {
    server.otherwise(
        exchange ->
            exchange.send(
                exchange.method().equals("GET") ? 404 : 200,
                exchange.target().contains("uploads")
                    ? "<R><UploadId>u1</UploadId></R>"
                    : lastAnswer));
    call(
        Json.tree("x".repeat(5 << 20)),
        "endpoint",
        server.url("/"),
        "access_key",
        "a",
        "secret_key",
        "s");
  }

  @Test
  void aNamedEndpointHasTheBucketInItsHostUnlessTheStyleIsPath() {
    ObjectNode given =
        Json.object()
            .put("bucket", "b-1")
            .put("endpoint", "https://s3.test")
            .put("access_key", "a")
            .put("secret_key", "s");
    assertThat(urlOf(given)).isEqualTo("https://b-1.s3.test/");
    assertThat(urlOf(given.put("path_style", true))).isEqualTo("https://s3.test/b-1");
  }

  private String urlOf(ObjectNode given) {
    return Bucket.of(engine, Binder.bind(given, BucketParameters.class), FetchRequest::get)
        .url()
        .toString();
  }
}
