package dev.obol.tools.graph.internal.job;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.job.internal.Webhook;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tool.Arg;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The {@code webhook-trigger} service: a node that listens until one event comes. */
final class WebhookService {
  record Parameters(
      @Arg(byDefault = "127.0.0.1:3001") String bindAddress,
      @Arg(byDefault = "/webhooks") String pathPrefix,
      @Nullable String secret,
      @Arg(byDefault = "1048576", min = 1, max = 1 << 26) int maxBodySize,
      @Arg(byDefault = "60", min = 1, max = 604_800) double timeoutSecs) {}

  private WebhookService() {}

  static Service<Parameters> of(Engine engine) {
    return new Service<>(
        List.of("webhook-trigger", "webhook"),
        Parameters.class,
        (parameters, call) -> await(engine, parameters, call));
  }

  private static ServiceOutput await(Engine engine, Parameters parameters, ServiceCall call) {
    if (engine.settings().get(NetworkPolicy.MODE) == NetworkPolicy.Mode.PUBLIC) {
      throw new ObolException(
          ErrorCode.DENIED,
          "A pipeline may not open a port while OBOL_NETWORK is public.",
          "Use obol run --webhook.");
    }
    CompletableFuture<Webhook.Event> first = new CompletableFuture<>();
    Webhook.Options options =
        new Webhook.Options(
            parameters.bindAddress(),
            parameters.pathPrefix(),
            parameters.secret(),
            parameters.maxBodySize());
    try (Webhook webhook =
        Webhook.listen(
            options,
            event -> {
              if (!first.complete(event)) {
                throw new ObolException(
                    ErrorCode.BUSY, "The node already has its event.", "Send it to the next run.");
              }
              return call.idempotencyKey();
            })) {
      Deadline deadline = Deadline.after(call.timeout());
      try {
        Webhook.Event event = Threads.await(first, deadline);
        call.received(event.trust());
        return ServiceOutput.of(
            event.body(),
            Json.object()
                .put("verified", parameters.secret() != null)
                .put("delivery_id", event.deliveryId().orElse(null)));
      } catch (TimeoutException e) {
        throw new ObolException(
            ErrorCode.TIMEOUT,
            "No event came to " + webhook.url() + " within " + deadline + ".",
            "Raise timeout_secs.",
            e);
      }
    }
  }
}
