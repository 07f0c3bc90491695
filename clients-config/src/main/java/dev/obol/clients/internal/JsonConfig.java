package dev.obol.clients.internal;

import dev.obol.internal.Json;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The JSON form, with comments, that most clients use. */
record JsonConfig(String serversKey, boolean namesType) implements ConfigFormat {

  @Override
  public String merge(String existing, Launch launch) {
    JsoncDocument document = new JsoncDocument(existing);
    if (!document.hasObject(List.of(serversKey, ENTRY))) {
      return document.with(List.of(serversKey, ENTRY), entry(launch)).text();
    }
    JsonNode old = document.at(List.of(serversKey, ENTRY));
    if (old.has("url") || old.has("httpUrl")) {
      throw ConfigFormat.namesRemoteServer();
    }
    document =
        document
            .with(List.of(serversKey, ENTRY, "command"), Json.tree(launch.command().toString()))
            .with(
                List.of(serversKey, ENTRY, "env", "JAVA_HOME"),
                Json.tree(launch.javaHome().toString()));
    return (launch.replacesArguments(old.at("/args/0").stringValue(null))
            ? document.with(List.of(serversKey, ENTRY, "args"), Json.tree(launch.args()))
            : document)
        .text();
  }

  private ObjectNode entry(Launch launch) {
    ObjectNode entry = namesType ? Json.object().put("type", "stdio") : Json.object();
    entry.put("command", launch.command().toString()).set("args", Json.tree(launch.args()));
    entry.putObject("env").put("JAVA_HOME", launch.javaHome().toString());
    return entry;
  }
}
