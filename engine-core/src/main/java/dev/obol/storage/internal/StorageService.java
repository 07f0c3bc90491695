package dev.obol.storage.internal;

import static java.util.Objects.requireNonNullElse;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.net.Trust;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.internal.Gaps;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import okio.ByteString;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A store as a pipeline service: store, get, list and delete. */
public final class StorageService {
  private StorageService() {}

  public static <P extends Record> Service<P> of(
      List<String> kinds,
      Class<P> parameterType,
      Function<P, StorageRequest> requestOf,
      BiFunction<P, ServiceCall, RecordStore> opener) {
    return new Service<>(
        kinds,
        parameterType,
        (given, call) -> {
          StorageRequest request = requestOf.apply(given);
          try (RecordStore store = opener.apply(given, call)) {
            return switch (request.action()) {
              case STORE -> store(store, request, call);
              case GET -> get(store, idOf(request, call), call);
              case LIST -> list(store, request);
              case DELETE ->
                  ServiceOutput.of(Map.of("deleted", store.delete(idOf(request, call))), Map.of());
            };
          }
        });
  }

  /**
   * Without an id, every attempt of one run makes up the same one, so a retry adds no duplicate.
   */
  private static ServiceOutput store(RecordStore store, StorageRequest request, ServiceCall call) {
    Gaps.skipAfterOne(call);
    if (call.input().isMissingNode()) {
      throw ObolException.invalid(
          "There is nothing to store.",
          "Make the node depend on the one whose data it should store.");
    }
    StoredRecord record =
        new StoredRecord(
            StoredRecord.VERSION,
            requireNonNullElse(
                request.id(),
                ByteString.encodeUtf8(call.idempotencyKey()).sha256().substring(0, 12).hex()),
            requireNonNullElse(
                request.pipelineId(), call.runId().isEmpty() ? "default" : call.runId()),
            requireNonNullElse(
                request.nodeName(), call.nodeName().isEmpty() ? "records" : call.nodeName()),
            Instant.now(),
            "",
            call.sourceUrl(),
            Map.of(),
            call.input());
    ObjectNode receipt =
        Json.tree(new RecordStore.Entry(record.id(), record.pipelineId(), record.nodeName()))
            .asObject();
    return new ServiceOutput(receipt, Json.object().put("key", store.put(record)));
  }

  private static ServiceOutput get(RecordStore store, String id, ServiceCall call) {
    StoredRecord record =
        store
            .get(id)
            .orElseThrow(
                () ->
                    new ObolException(
                        ErrorCode.NOT_FOUND,
                        "No record has the id \"" + Spelling.shorten(id, 80) + "\".",
                        "List the records to see their ids."));
    // What was stored may have come from anywhere, so its links get the least trust.
    call.received(Trust.REMOTE);
    return new ServiceOutput(
        record.data(), Json.tree(record).asObject().without(List.of("version", "data")));
  }

  private static ServiceOutput list(RecordStore store, StorageRequest request) {
    if (request.nodeName() != null && request.pipelineId() == null) {
      throw ObolException.invalid(
          "A listing by node_name needs a pipeline_id too.", "Add pipeline_id.");
    }
    RecordStore.Listing listing =
        store.list(request.pipelineId(), request.nodeName(), request.cursor(), request.limit());
    ObjectNode metadata = Json.object().put("count", listing.entries().size());
    if (listing.cursor() != null) {
      metadata.put("has_more", true).put("cursor", listing.cursor());
    }
    return ServiceOutput.of(listing.entries(), metadata);
  }

  /** The input may be what a store or a listing gave. */
  private static String idOf(StorageRequest request, ServiceCall call) {
    JsonNode upstream = call.input().path("id");
    if (request.id() == null && !upstream.isString() && !upstream.isIntegralNumber()) {
      Gaps.skipAfterOne(call);
      throw ObolException.invalid("The argument id is missing.", "Add id.");
    }
    return request.id() == null ? upstream.asString() : request.id();
  }
}
