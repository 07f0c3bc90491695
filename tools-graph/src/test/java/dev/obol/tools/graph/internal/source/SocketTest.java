package dev.obol.tools.graph.internal.source;

import static dev.obol.tools.graph.internal.source.SourceRig.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Deadline;
import dev.obol.net.ProxyEndpoint;
import dev.obol.socket.internal.SocketConnection;
import dev.obol.socket.internal.SocketEvent;
import dev.obol.testing.Await;
import dev.obol.testing.RealProxy;
import dev.obol.testing.TestAuthority;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.function.BiConsumer;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SocketTest {
  @AutoClose private final MockWebServer server = new MockWebServer();
  @AutoClose private final SourceRig rig = new SourceRig();

  @BeforeEach
  void start() throws IOException {
    server.start(InetAddress.getLoopbackAddress(), 0);
  }

  private void onSubscribe(BiConsumer<WebSocket, String> reaction) {
    WebSocketListener listener =
        new WebSocketListener() {
          @Override
          public void onMessage(WebSocket socket, String text) {
            reaction.accept(socket, text);
          }

          @Override
          public void onClosing(WebSocket socket, int code, String reason) {
            socket.close(1000, null);
          }
        };
    server.enqueue(new MockResponse.Builder().webSocketUpgrade(listener).build());
  }

  private JsonNode listen(String parameters) {
    return rig.service(
        "websocket",
        "{url:'ws://127.0.0.1:"
            + server.getPort()
            + "/', subscribe_message:'[1]', initial_backoff_ms:1"
            + parameters
            + "}");
  }

  @Test
  void collectsUpToTheLimit() throws InterruptedException {
    onSubscribe(
        (socket, text) -> {
          socket.send(text);
          socket.send(ByteString.of((byte) 255));
          for (int i = 0; i < 100; i++) {
            socket.send("text");
          }
        });
    JsonNode result = listen(", max_messages:3, auth:{type:'bearer', token:'t'}");
    assertThat(result.get("data"))
        .isEqualTo(json("[[1], {encoding:'base64', data:'/w=='}, 'text']"));
    assertThat(server.takeRequest().getHeaders().get("Authorization")).isEqualTo("Bearer t");
  }

  @Test
  void subscribesAgainAfterARestartButNotAfterAGoodbye() {
    onSubscribe(
        (socket, text) -> {
          socket.send("a");
          socket.close(1012, "restart");
        });
    server.enqueue(new MockResponse.Builder().code(503).build());
    onSubscribe(
        (socket, text) -> {
          socket.send("b");
          socket.close(1000, "bye");
        });
    JsonNode result = listen("");
    assertThat(result.get("data")).isEqualTo(json("['a','b']"));
    assertThat(result.at("/metadata/stopped").asString()).isEqualTo("closed");
    assertThat(result.at("/metadata/reconnects").asInt()).isOne();
  }

  @Test
  void keepsWhatCameWhenItCannotConnectAgain() {
    onSubscribe(
        (socket, text) -> {
          socket.send("a");
          socket.close(1001, "");
        });
    server.enqueue(new MockResponse.Builder().code(503).build());
    JsonNode result = listen(", max_reconnect_attempts:1");
    assertThat(result.get("data")).isEqualTo(json("['a']"));
    assertThat(result.at("/metadata/error/status").asInt()).isEqualTo(503);
  }

  @Test
  void endsAtAHugeMessageOrWhenTimeIsUp() {
    onSubscribe((socket, text) -> socket.send("x".repeat(2 * SocketConnection.MAX_MESSAGE_BYTES)));
    assertThat(listen("").at("/metadata/stopped").asString()).isEqualTo("too_large");
    onSubscribe((socket, text) -> {});
    rig.timeout = Duration.ofSeconds(2);
    assertThat(listen("").at("/metadata/stopped").asString()).isEqualTo("timeout");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "https"})
  void tunnelsThroughAProxy(String scheme) {
    if (scheme.equals("https")) {
      server.useHttps(TestAuthority.serverContext().getSocketFactory());
    }
    onSubscribe(WebSocket::send);
    rig.set("OBOL_CA_FILE", TestAuthority.file());
    try (RealProxy proxy = RealProxy.tinyproxy()) {
      FetchRequest request =
          FetchRequest.get(scheme + "://127.0.0.1:" + server.getPort())
              .proxy(ProxyEndpoint.parse(proxy.url()))
              .build();
      try (SocketConnection connection = SocketConnection.open(rig.engine(), request)) {
        connection.send("echo");
        assertThat(connection.next(Deadline.after(rig.timeout)))
            .isEqualTo(new SocketEvent.Text("echo"));
      }
      Await.until(
          "the proxy has logged the tunnel",
          () -> proxy.log().contains("CONNECT 127.0.0.1:" + server.getPort()));
    }
  }

  @Test
  void saysWhenAUrlIsNoSocket() {
    server.enqueue(new MockResponse.Builder().code(200).build());
    assertThatThrownBy(() -> listen("")).hasMessageContaining("is not a WebSocket");
  }

  @Test
  void obeysTheNetworkPolicy() {
    rig.set("OBOL_NETWORK", "public");
    assertThatThrownBy(() -> listen("")).hasMessageContaining("OBOL_NETWORK is public");
    assertThat(server.getRequestCount()).isZero();
  }

  @Test
  void aFailureNamesTheSocketsUrl() {
    String url = rig.site.url("/none").replace("http", "ws");
    assertThatThrownBy(() -> rig.service("websocket", "{url:'" + url + "'}"))
        .hasMessageStartingWith(url);
  }
}
