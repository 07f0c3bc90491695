package dev.obol.fetch;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Bodies;
import dev.obol.fetch.internal.HttpClients;
import dev.obol.fetch.internal.NetworkFailures;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.TlsProfile;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.ProxyReplies;
import dev.obol.settings.Setting;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import okhttp3.Call;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/**
 * The end of the chain: one exchange over OkHttp. It runs on another thread, because a blocked
 * socket read does not notice that the caller was interrupted.
 */
final class Transport {
  private static final Setting<Integer> MAX_BYTES =
      Setting.integer("OBOL_HTTP_MAX_BYTES", 25 << 20, 1, 1 << 30);

  private final HttpClients clients;
  private final NetworkPolicy policy;
  private final int usualMaxBytes;
  private final boolean agentIsChosen;
  private final Map<String, String> usualHeaders;

  Transport(Engine engine) {
    this.clients = engine.get(HttpClients.PART);
    this.policy = engine.get(NetworkPolicy.PART);
    this.usualMaxBytes = engine.settings().get(MAX_BYTES);
    this.agentIsChosen = engine.settings().isSet(Fetcher.USER_AGENT);
    this.usualHeaders =
        Map.of(
            "User-Agent",
            engine.settings().get(Fetcher.USER_AGENT),
            "Accept",
            "*/*",
            "Accept-Encoding",
            Bodies.ACCEPT_ENCODING);
  }

  FetchResponse send(FetchRequest request, Deadline whole) {
    Threads.checkCancelled();
    // An interceptor may give one attempt less than the time that is left.
    Duration own = request.timeout().orElse(whole.remaining());
    boolean shortened = own.compareTo(whole.remaining()) < 0;
    Deadline deadline = shortened ? Deadline.after(own) : whole;
    HttpClients.Peer peer = new HttpClients.Peer();
    OkHttpClient client =
        clients.forRoute(
            request.httpUrl().isHttps(),
            request.trust(),
            request.proxy().orElse(null),
            request.profile().orElse(null));
    Call call =
        (request.isRepeatable() ? client : clients.withoutIdleConnections(client))
            .newCall(toOkHttp(request, peer));
    try {
      if (deadline.hasPassed()) {
        throw new TimeoutException();
      }
      return Threads.await(
          clients.executor().submit(() -> exchange(call, request, peer)), deadline);
    } catch (TimeoutException e) {
      call.cancel();
      throw new ObolException(
          ErrorCode.TIMEOUT,
          Urls.forMessage(request.url()) + " did not answer in full within " + deadline + ".",
          "Try again, or raise timeout_secs or OBOL_HTTP_TIMEOUT_SECS.",
          e);
    } catch (ObolException e) {
      call.cancel();
      throw e;
    }
  }

  private FetchResponse exchange(Call call, FetchRequest request, HttpClients.Peer peer) {
    try (Response response = call.execute()) {
      Optional<ProxyEndpoint> forwarder = forwardingProxy(request);
      if (forwarder.isPresent()) {
        ProxyReplies.requireFromSite(
            forwarder.get(), response.request().url().host(), response.code(), response::header);
      }
      byte[] body =
          Bodies.read(response, request.maxBytes().orElse(usualMaxBytes), request.bodyListener());
      InetAddress address = peer.address();
      Trust trust =
          request.proxy().isPresent() || address == null
              ? policy.trustOfContent(request.host(), request.trust())
              : policy.trustOfContent(address, request.trust());
      return new FetchResponse(
          request.url(),
          response.code(),
          response.headers().toMultimap(),
          body,
          trust,
          request.toBuilder().removeHeader("Cookie").build().hasCredentials());
    } catch (IOException e) {
      throw NetworkFailures.explain(e, request.url(), request.proxy().orElse(null));
    }
  }

  /** An HTTP proxy is handed plain requests to forward; everything else goes through a tunnel. */
  private static Optional<ProxyEndpoint> forwardingProxy(FetchRequest request) {
    return request
        .proxy()
        .filter(proxy -> proxy.type().speaksHttp() && !request.httpUrl().isHttps());
  }

  private Request toOkHttp(FetchRequest request, HttpClients.Peer peer) {
    Headers.Builder headers = new Headers.Builder();
    Map<String, String> ofProfile = request.profile().map(TlsProfile::headers).orElse(Map.of());
    ofProfile.forEach(
        (name, value) ->
            headers.addUnsafeNonAscii(
                name,
                request
                    .header(name)
                    .orElse(
                        agentIsChosen && name.equals("User-Agent")
                            ? usualHeaders.getOrDefault(name, value)
                            : value)));
    request
        .headers()
        .forEach(
            (name, value) -> {
              if (headers.get(name) == null) {
                headers.addUnsafeNonAscii(name, value);
              }
            });
    usualHeaders.forEach(
        (name, value) -> {
          if (headers.get(name) == null) {
            headers.addUnsafeNonAscii(name, value);
          }
        });
    forwardingProxy(request)
        .flatMap(ProxyEndpoint::basicAuthorization)
        .ifPresent(login -> headers.set("Proxy-Authorization", login));
    boolean bodiless = request.method().equals("GET") || request.method().equals("HEAD");
    return new Request.Builder()
        .url(request.httpUrl())
        .headers(headers.build())
        .method(request.method(), bodiless ? null : new Upload(request))
        .tag(HttpClients.Peer.class, peer)
        .build();
  }

  /** Marked one-shot unless repeatable, or OkHttp would send it again after a broken connection. */
  private static final class Upload extends RequestBody {
    private final byte[] bytes;
    private final boolean repeatable;

    Upload(FetchRequest request) {
      this.bytes = request.body().orElse(new byte[0]);
      this.repeatable = request.isRepeatable();
    }

    @Override
    public @Nullable MediaType contentType() {
      return null;
    }

    @Override
    public long contentLength() {
      return bytes.length;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      sink.write(bytes);
    }

    @Override
    public boolean isOneShot() {
      return !repeatable;
    }
  }
}
