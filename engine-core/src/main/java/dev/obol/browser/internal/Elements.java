package dev.obol.browser.internal;

import dev.obol.internal.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds elements and reads them. An element is known by its reference number alone. */
public final class Elements {
  private static final Pattern REF = Pattern.compile("@e(\\d{1,9})");

  private final Session session;

  public Elements(Session session) {
    this.session = session;
  }

  /** Searches below {@code scope}, or else the page and then its frames until one has a match. */
  public List<Integer> find(
      String selector, @Nullable Integer scope, List<JsonNode> conditions, int limit) {
    ObjectNode options = Json.object().put("selector", selector).put("limit", limit);
    options.putArray("conditions").addAll(conditions);
    Matcher ref = REF.matcher(selector);
    if (ref.matches()) {
      int number = Integer.parseInt(ref.group(1));
      return meets(number, conditions) ? List.of(number) : List.of();
    }
    return session.call(
        tab -> {
          if (scope != null) {
            return numbers(session.refs.ask(scope, "find", options.put("scope", scope)));
          }
          return new Frames(session, tab)
              .askAll("find", options)
              .map(reply -> numbers(reply.value()))
              .filter(found -> !found.isEmpty())
              .findFirst()
              .orElse(List.of());
        });
  }

  public boolean meets(int ref, List<JsonNode> conditions) {
    ObjectNode options = Json.object();
    options.putArray("conditions").addAll(conditions);
    return session.call(tab -> session.refs.ask(ref, "meets", options).asBoolean());
  }

  /** Runs one of the agent's readers on an element. */
  public JsonNode read(int ref, String what) {
    return session.call(tab -> session.refs.ask(ref, "read", Json.object().put("what", what)));
  }

  /** Runs a reader that takes a name, such as that of a property. */
  public JsonNode read(int ref, String what, String name) {
    var options = Json.object().put("what", what).put("name", name);
    return session.call(tab -> session.refs.ask(ref, "read", options));
  }

  /** Returns the radio button with this label or value, if the element is one of its group. */
  public Optional<Integer> radioNamed(int ref, String wanted) {
    var options = Json.object().put("wanted", wanted);
    return Optional.of(session.call(tab -> session.refs.ask(ref, "radioNamed", options)))
        .filter(JsonNode::isNumber)
        .map(JsonNode::asInt);
  }

  /** Returns the URL of the document that an element is in. */
  public String documentUrl(int ref) {
    return session.call(tab -> session.refs.agentOf(ref).frame.url());
  }

  public static List<Integer> numbers(JsonNode array) {
    List<Integer> numbers = new ArrayList<>();
    array.forEach(number -> numbers.add(number.asInt()));
    return numbers;
  }
}
