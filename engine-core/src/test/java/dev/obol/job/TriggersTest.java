package dev.obol.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.job.internal.Webhook;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TriggersTest {
  /** The worked example in GitHub's "Validating webhook deliveries". */
  private static final String SIGNATURE =
      "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";

  @ParameterizedTest
  @CsvSource({
    "30 6 * * MON-FRI, Asia/Tokyo, 2026-01-02T22:00:00Z, 2026-01-04T21:30:00Z",
    "0 9 * * *, Europe/Paris, 2026-03-28T08:00:00Z, 2026-03-29T07:00:00Z",
    "30 2 * * *, Europe/Paris, 2026-10-25T00:30:00Z, 2026-10-26T01:30:00Z",
    "30 2 * * *, Europe/Paris, 2026-03-28T01:30:00Z, 2026-03-29T01:00:00Z",
    "30 2 * * *, Europe/Paris, 2026-03-29T01:00:00Z, 2026-03-30T00:30:00Z",
    "0 30 2 * * SUN, America/New_York, 2026-03-02T00:00:00Z, 2026-03-08T07:00:00Z",
    "@daily, America/Santiago, 2026-09-05T04:00:00Z, 2026-09-06T04:00:00Z",
    "30 * * * *, Europe/Paris, 2026-03-29T00:30:00Z, 2026-03-29T01:30:00Z",
    "*/10 * * * * *, UTC, 2026-01-01T00:00:10.5Z, 2026-01-01T00:00:20Z",
    "@weekly, UTC, 2026-01-01T00:00:00Z, 2026-01-04T00:00:00Z"
  })
  void findsTheNextTimeInItsZone(String cron, String zone, Instant after, Instant next) {
    assertThat(Schedule.of(cron, zone).nextAfter(after)).isEqualTo(next);
  }

  @Test
  void aScheduleOutlivesAStoreThatIsAwayButNotABadDefinition() {
    Iterator<ErrorCode> faults = List.of(ErrorCode.STORAGE, ErrorCode.INVALID_ARGUMENT).iterator();
    assertThatThrownBy(
            () ->
                Schedule.of("* * * * * *", "UTC")
                    .run(
                        due -> {
                          throw new ObolException(faults.next(), "It failed.", "");
                        }))
        .isInstanceOfSatisfying(
            ObolException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.INVALID_ARGUMENT));
  }

  @Test
  void explainsABadSchedule() {
    assertThatThrownBy(() -> Schedule.of("61 * * * *", "UTC"))
        .hasMessageContaining("not a cron expression");
    assertThatThrownBy(() -> Schedule.of("0 0 30 2 *", "UTC")).hasMessageContaining("never");
    assertThatThrownBy(() -> Schedule.of("@daily", "Paris")).hasMessageContaining("no time zone");
  }

  @Test
  void aWebhookTakesOnlySignedEventsWithinItsLimit() throws Exception {
    List<String> events = new CopyOnWriteArrayList<>();
    Webhook.Options options = new Webhook.Options("0", "hooks", "It's a Secret to Everybody", 20);
    try (Webhook webhook =
        Webhook.listen(options, event -> String.valueOf(events.add(event.body().asString())))) {
      assertThat(post(webhook.url(), "Hello, World!", SIGNATURE)).isEqualTo(200);
      assertThat(post(webhook.url(), "Hello, World?", SIGNATURE)).isEqualTo(401);
      assertThat(post(webhook.url(), "Hello, World!", "")).isEqualTo(401);
      assertThat(post(webhook.url(), "x".repeat(21), SIGNATURE)).isEqualTo(413);
      assertThat(post(webhook.url().replace("trigger", "health"), "", "")).isEqualTo(200);
      assertThat(events).containsExactly("Hello, World!");
    }
    assertThatThrownBy(
            () -> Webhook.listen(new Webhook.Options("0.0.0.0:0", "", null, 1), event -> ""))
        .hasMessageContaining("needs a secret");
  }

  @Test
  void stalledSendersDoNotHoldUpAnEvent() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try (Webhook webhook = Webhook.listen(new Webhook.Options("0", "", null, 20), event -> "1")) {
      URI url = URI.create(webhook.url());
      try {
        for (int i = 0; i < 20; i++) {
          stalled.add(new Socket(url.getHost(), url.getPort()));
          stalled.get(i).getOutputStream().write("POST /trigger HTTP/1.1\r\n".getBytes(UTF_8));
        }
        assertThat(post(webhook.url(), "event", "")).isEqualTo(200);
        assertThat(System.getProperty("sun.net.httpserver.maxReqTime"))
            .as("the JDK drops them after this many seconds")
            .isEqualTo("60");
      } finally {
        for (Socket socket : stalled) {
          socket.close();
        }
      }
    }
  }

  private static int post(String url, String body, String signature) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(Duration.ofSeconds(30))
            .header("X-Hub-Signature-256", signature)
            .POST(HttpRequest.BodyPublishers.ofString(body, UTF_8))
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
