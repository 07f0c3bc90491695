package dev.obol.tools.graph.internal.integration;

import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkReceipt;
import dev.obol.sink.SinkRecord;
import dev.obol.tool.Arg;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Uploads records to Scrape Exchange, which names a schema by owner, platform, entity and version.
 */
final class ExchangeSink implements Sink {
  /** {@code schema}, or a destination {@code scrape-exchange://…}, replaces each record's own. */
  record Parameters(@Arg(aliases = "url") @Nullable String schema) {}

  private final ExchangeClient client;
  private final Parameters parameters;
  private final SinkContext context;

  ExchangeSink(ExchangeClient client, Parameters parameters, SinkContext context) {
    client.requireKey();
    this.client = client;
    this.parameters = parameters;
    this.context = context;
  }

  @Override
  public void validate(SinkRecord record) {
    JsonNode data = record.data();
    if (!data.isObject() || data.isEmpty()) {
      throw ObolException.invalid(
          "The record " + record.id() + " is not an object with fields.",
          "Filter out empty records first.");
    }
    if (schemaOf(record).length != 4) {
      throw ObolException.invalid(
          "\""
              + Spelling.shorten(String.join("/", schemaOf(record)), 80)
              + "\" does not name a Scrape Exchange schema.",
          "Write schema_id as owner/platform/entity/version, for a schema that is registered there.");
    }
  }

  @Override
  public SinkReceipt publish(SinkRecord record) {
    validate(record);
    String[] schema = schemaOf(record);
    ObjectNode upload =
        Json.object()
            .put("username", schema[0])
            .put("platform", schema[1])
            .put("entity", schema[2])
            .put("version", schema[3])
            .put("source_url", record.sourceUrl());
    FetchResponse response =
        client.post(client.request(context::request, "data"), upload.set("data", record.data()));
    JsonNode answer = response.body().length == 0 ? Json.object() : ExchangeClient.json(response);
    return SinkReceipt.now(
        answer.path("item_id").asString(answer.path("id").asString(record.id())),
        "scrape-exchange");
  }

  @Override
  public boolean sendsAtOnce() {
    return true;
  }

  @Override
  public void checkHealth() {
    client.send(client.request(context::request, "status"));
  }

  private String[] schemaOf(SinkRecord record) {
    return (parameters.schema() == null ? record.schemaId() : parameters.schema())
        .replaceFirst("^[\\w-]+://", "")
        .split("/+", -1);
  }
}
