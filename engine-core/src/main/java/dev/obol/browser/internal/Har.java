package dev.obol.browser.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import com.microsoft.playwright.options.HttpHeader;
import com.microsoft.playwright.options.Timing;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.internal.Json;
import dev.obol.internal.Version;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes requests as HAR 1.2. Cookies keep their names, which tell much, and lose their values. */
final class Har {
  private static final String MASK = "***";
  private static final String SECRET_NAME = "authorization|token|secret|passw|api.?key|signature";
  private static final Pattern SECRET_HEADER = Pattern.compile("(?i)" + SECRET_NAME + "|csrf|xsrf");
  private static final Pattern SECRET_PARAMETER =
      Pattern.compile("(?i)([?&][^=&#]{0,40}(?:" + SECRET_NAME + ")[^=&#]{0,40}=)[^&#]*");
  private static final Pattern TEXT_TYPE = Pattern.compile("text/|json|xml|javascript");
  private static final Duration EACH_QUESTION = Duration.ofSeconds(2);
  private static final int MAX_BODY_BYTES = 1 << 20;
  private static final int MAX_TOTAL_BYTES = 50 << 20;

  private final Driver driver;
  private final TabRules rules;
  private int roomForBodies;

  Har(Session session, boolean withBodies) {
    this.driver = session.driver;
    this.rules = session.tabRules;
    this.roomForBodies = withBodies ? MAX_TOTAL_BYTES : 0;
  }

  JsonNode of(List<Traffic.Exchange> exchanges) {
    ObjectNode log = Json.object().put("version", "1.2");
    log.putObject("creator").put("name", "Obol").put("version", Version.NUMBER);
    ArrayNode entries = log.putArray("entries");
    exchanges.forEach(exchange -> entries.add(entry(exchange)));
    return Json.object().set("log", log);
  }

  private ObjectNode entry(Traffic.Exchange exchange) {
    Request request = exchange.request;
    Response response = request.existingResponse();
    Timing timing = request.timing();
    double wait = response == null ? 0 : Math.max(0, timing.responseStart);
    double receive = response == null ? 0 : Math.max(0, timing.responseEnd - wait);
    ObjectNode entry =
        Json.object()
            .put("startedDateTime", exchange.started.truncatedTo(ChronoUnit.MILLIS).toString())
            .put("time", wait + receive)
            .put("_resourceType", request.resourceType());
    entry.set("request", request(request, response != null));
    entry.set("response", response(request, response));
    entry.putObject("cache");
    entry.putObject("timings").put("send", 0).put("wait", wait).put("receive", receive);
    return entry;
  }

  private ObjectNode request(Request request, boolean wasAnswered) {
    String url = masked(request.url());
    ObjectNode json = Json.object().put("method", request.method()).put("url", url);
    addHead(json, headers(wasAnswered ? request::headersArray : null, request.headers()));
    ArrayNode query = json.putArray("queryString");
    HttpUrl parsed = HttpUrl.parse(url);
    for (int i = 0; parsed != null && i < parsed.querySize(); i++) {
      String value = parsed.queryParameterValue(i);
      add(query, parsed.queryParameterName(i), value == null ? "" : value);
    }
    return json;
  }

  private ObjectNode response(Request request, @Nullable Response response) {
    Map<String, String> known = response == null ? Map.of() : response.headers();
    ObjectNode json =
        Json.object()
            .put("status", response == null ? 0 : response.status())
            .put("statusText", response == null ? "" : response.statusText())
            .put("redirectURL", masked(known.getOrDefault("location", "")));
    addHead(json, headers(response == null ? null : response::headersArray, known));
    if (request.failure() != null) {
      json.put("_error", request.failure());
    }
    String type = known.getOrDefault("content-type", "");
    String length = known.getOrDefault("content-length", "");
    long size = length.matches("\\d{1,18}") ? Long.parseLong(length) : 0;
    ObjectNode content = json.putObject("content").put("size", size).put("mimeType", type);
    if (response != null
        && roomForBodies > 0
        && size <= MAX_BODY_BYTES
        && request.timing().responseEnd >= 0
        && TEXT_TYPE.matcher(type).find()) {
      driver
          .attempt(EACH_QUESTION, response::body)
          .filter(body -> body.length <= MAX_BODY_BYTES)
          .ifPresent(
              body -> {
                roomForBodies -= body.length;
                content.put("size", body.length).put("text", new String(body, UTF_8));
              });
    }
    return json;
  }

  /** The headers as they were sent are lost with their page; then the provisional ones serve. */
  private List<HttpHeader> headers(
      @Nullable Supplier<List<HttpHeader>> asSent, Map<String, String> provisional) {
    List<HttpHeader> fallback =
        provisional.entrySet().stream()
            .map(
                known -> {
                  HttpHeader header = new HttpHeader();
                  header.name = known.getKey();
                  header.value = known.getValue();
                  return header;
                })
            .toList();
    return asSent == null ? fallback : driver.attempt(EACH_QUESTION, asSent).orElse(fallback);
  }

  private void addHead(ObjectNode message, List<HttpHeader> headers) {
    message.put("httpVersion", "").put("headersSize", -1).put("bodySize", -1);
    ArrayNode list = message.putArray("headers");
    ArrayNode cookies = message.putArray("cookies");
    for (HttpHeader header : headers) {
      String value = header.value;
      if (header.name.equalsIgnoreCase("cookie")) {
        value = value.replaceAll("=[^;]*", "=" + MASK);
        value.lines().flatMap(Pattern.compile(";")::splitAsStream).forEach(c -> cookie(cookies, c));
      } else if (header.name.equalsIgnoreCase("set-cookie")) {
        value = value.replaceFirst("=[^;]*", "=" + MASK);
        cookie(cookies, value);
      }
      boolean isSecret = SECRET_HEADER.matcher(header.name).find() || rules.wasAdded(header.name);
      add(list, header.name, isSecret ? MASK : masked(value));
    }
  }

  private static void cookie(ArrayNode cookies, String pair) {
    add(cookies, pair.split("=", -1)[0].strip(), MASK);
  }

  private static void add(ArrayNode pairs, String name, String value) {
    pairs.addObject().put("name", name).put("value", value);
  }

  private static String masked(String url) {
    return SECRET_PARAMETER.matcher(Tab.withoutLogin(url)).replaceAll("$1" + MASK);
  }
}
