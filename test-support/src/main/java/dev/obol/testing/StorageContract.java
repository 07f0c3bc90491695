package dev.obol.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** What every storage service must do. Each test starts with an empty store. */
public abstract class StorageContract {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  /** Runs the service as one and the same node of one run, and returns its data and metadata. */
  protected abstract JsonNode run(ObjectNode parameters, JsonNode input);

  /** Runs the service with parameters given as name, value, name, value. */
  protected JsonNode call(JsonNode input, String... parameters) {
    ObjectNode object = JSON.objectNode();
    for (int i = 0; i < parameters.length; i += 2) {
      object.put(parameters[i], parameters[i + 1]);
    }
    return run(object, input);
  }

  protected JsonNode call(String... parameters) {
    return call(JSON.stringNode("value"), parameters);
  }

  /** Checks that a record which a later release stored is neither read, replaced nor deleted. */
  protected void assertRefusesFormat2(String id) {
    for (String action : List.of("store", "delete", "get")) {
      String message =
          assertThrows(RuntimeException.class, () -> call("action", action, "id", id)).toString();
      assertTrue(message.contains("has format 2"), message);
    }
  }

  /** Checks the record that each backend's fixture of format 1 holds. */
  protected static void assertIsTheStoredRecord(JsonNode record, String node, String storedAt) {
    assertEquals("[{\"sku\":\"007\",\"name\":\"Café\"}]", record.path("data").toString());
    JsonNode about = record.path("metadata");
    assertEquals(
        List.of("a b", "shop", node, storedAt),
        Stream.of("id", "pipeline_id", "node_name", "stored_at")
            .map(field -> about.path(field).asString())
            .toList());
  }

  private List<String> ids(String... filter) {
    List<String> parameters = new ArrayList<>(List.of("action", "list"));
    parameters.addAll(List.of(filter));
    return call(parameters.toArray(String[]::new)).path("data").findValuesAsString("id");
  }

  @Test
  void givesBackExactlyWhatWasStored() {
    JsonNode data =
        JSON.objectNode()
            .put("z", new BigDecimal("12345678901234567890.10"))
            .put("a", "\0 ' \" \\ é 😀")
            .put("half \ud83d", "\ude00 \\ud83d");
    for (String id : List.of("plain", "../../up", "_index", "a b+c%2F?#é'", "..")) {
      call(data, "id", id, "pipeline_id", id);
      assertEquals(data.toString(), call("action", "get", "id", id).path("data").toString());
      assertEquals(List.of(id), ids("pipeline_id", id));
    }
  }

  @Test
  void aRetriedWriteMakesNoDuplicate() {
    call("action", "store");
    JsonNode receipt =
        call(JSON.stringNode("second"), "action", "store", "pipeline_id", "moved").path("data");
    assertEquals(List.of(receipt.path("id").asString()), ids());
    assertEquals("second", call(receipt, "action", "get").path("data").asString());
  }

  @Test
  void listsPageByPage() {
    List<String> places = List.of("A/x/1", "A/x/2", "A/y/3", "a/x/4", "ab/x/5");
    for (String place : places) {
      String[] parts = place.split("/", -1);
      call("pipeline_id", parts[0].replace("A", "Up"), "node_name", parts[1], "id", parts[2]);
    }
    List<String> seen = new ArrayList<>();
    JsonNode page = call("action", "list", "limit", "2");
    while (page.path("metadata").has("cursor")) {
      assertEquals(2, page.path("data").size());
      seen.addAll(page.path("data").findValuesAsString("id"));
      page = call("action", "list", "limit", "2", "cursor", page.at("/metadata/cursor").asString());
    }
    seen.addAll(page.path("data").findValuesAsString("id"));
    assertEquals(List.of("1", "2", "3", "4", "5"), seen);
    assertEquals(List.of("4"), ids("pipeline_id", "a"));
    assertEquals(Set.of("1", "2"), Set.copyOf(ids("pipeline_id", "Up", "node_name", "x")));
  }

  @Test
  void deletes() {
    call("id", "gone");
    assertTrue(call("action", "delete", "id", "gone").at("/data/deleted").asBoolean());
    assertFalse(call("action", "delete", "id", "gone").at("/data/deleted").asBoolean());
    assertEquals(List.of(), ids());
    RuntimeException missing =
        assertThrows(RuntimeException.class, () -> call("action", "get", "id", "gone"));
    assertEquals("No record has the id \"gone\".", missing.getMessage());
  }
}
