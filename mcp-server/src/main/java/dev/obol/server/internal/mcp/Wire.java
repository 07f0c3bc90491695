package dev.obol.server.internal.mcp;

import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.PARSE_ERROR;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.internal.Json;
import dev.obol.internal.PlainNumbers;
import dev.obol.settings.Setting;
import java.io.StringWriter;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * Turns messages into UTF-8 and back with the streaming parser alone, so that the handshake does
 * not wait for the JSON mapper to start.
 */
public final class Wire {
  public static final Setting<Integer> MAX_MESSAGE_BYTES =
      Setting.integer("OBOL_MAX_MESSAGE_BYTES", 16 << 20, 1024, 1 << 30);

  private Wire() {}

  /** Returns the one JSON value in {@code bytes}, or throws a parse error. */
  public static JsonNode read(byte[] bytes) {
    try (JsonParser parser = parserOf(bytes)) {
      JsonNode message = parser.nextToken() == null ? null : readValue(parser);
      if (message == null || parser.nextToken() != null) {
        throw new RpcError(
            PARSE_ERROR, "Parse error: send exactly one JSON value in each message.");
      }
      return message;
    } catch (JacksonException e) {
      throw new RpcError(PARSE_ERROR, "Parse error: " + Json.describe(e));
    } catch (NumberFormatException e) {
      throw new RpcError(PARSE_ERROR, "Parse error: a number is out of range.");
    }
  }

  /** Returns the id from the start of a message that was too long, so that its sender is told. */
  public static JsonNode salvageId(byte[] start) {
    try (JsonParser parser = parserOf(start)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        boolean isId = parser.currentName().equals("id");
        parser.nextToken();
        if (isId) {
          return readValue(parser);
        }
        parser.skipChildren();
      }
    } catch (JacksonException | NumberFormatException cutBeforeTheId) {
      // The reply goes out without an id.
    }
    return MissingNode.getInstance();
  }

  /** Returns the message on one line. Half of a surrogate pair becomes a question mark. */
  public static byte[] write(JsonNode message) {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator =
        Json.factory().createGenerator(ObjectWriteContext.empty(), text)) {
      writeValue(message, generator);
    }
    return text.toString().getBytes(UTF_8);
  }

  private static JsonParser parserOf(byte[] bytes) {
    return Json.factory().createParser(ObjectReadContext.empty(), bytes);
  }

  private static JsonNode readValue(JsonParser parser) {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      ObjectNode object = Json.object();
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        object.set(name, readValue(parser));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      ArrayNode array = Json.array();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(readValue(parser));
      }
      return array;
    }
    if (token == JsonToken.VALUE_NUMBER_INT) {
      return parser.getNumberType() == JsonParser.NumberType.INT
          ? IntNode.valueOf(parser.getIntValue())
          : BigIntegerNode.valueOf(parser.getBigIntegerValue());
    }
    if (token == JsonToken.VALUE_NUMBER_FLOAT) {
      return PlainNumbers.NODES.numberNode(parser.getDecimalValue());
    }
    if (token == JsonToken.VALUE_STRING) {
      return StringNode.valueOf(parser.getString());
    }
    return token == JsonToken.VALUE_NULL
        ? NullNode.getInstance()
        : BooleanNode.valueOf(parser.getBooleanValue());
  }

  private static void writeValue(JsonNode value, JsonGenerator generator) {
    if (value.isObject()) {
      generator.writeStartObject();
      for (Map.Entry<String, JsonNode> member : value.properties()) {
        generator.writeName(member.getKey());
        writeValue(member.getValue(), generator);
      }
      generator.writeEndObject();
    } else if (value.isArray()) {
      generator.writeStartArray();
      for (JsonNode item : value) {
        writeValue(item, generator);
      }
      generator.writeEndArray();
    } else if (value.isString()) {
      generator.writeString(value.asString());
    } else if (value.isNumber()) {
      generator.writeNumber(value.asString());
    } else if (value.isBoolean()) {
      generator.writeBoolean(value.asBoolean());
    } else {
      generator.writeNull();
    }
  }
}
