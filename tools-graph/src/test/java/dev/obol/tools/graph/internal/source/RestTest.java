package dev.obol.tools.graph.internal.source;

import static dev.obol.tools.graph.internal.source.SourceRig.answer;
import static dev.obol.tools.graph.internal.source.SourceRig.json;
import static dev.obol.tools.graph.internal.source.SourceRig.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.testing.Site;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class RestTest {
  @AutoClose private final SourceRig rig = new SourceRig();
  private final Site site = rig.site;

  private JsonNode rest(String arguments) {
    return rig.tool("graph_scrape_rest", arguments);
  }

  @Test
  void numbersKeepTheirDigits() {
    String numbers = "[12345678901234567890123,0.10,1.2345678901234567890123,0.00000001]";
    site.on("/", exchange -> exchange.json(exchange.body()));
    assertThat(rest("{url:'~/', method:'post', body:" + numbers + "}").get("data"))
        .hasToString(numbers);
  }

  @Test
  void sendsQueriesFormsAndRawBodies() {
    site.on("/", exchange -> exchange.send(204, ""));
    JsonNode result =
        rest(
            "{url:'~/?a=0&k=1', method:'PUT', query:{a:[1,'x&y'], gone:null}, body:{n:'a b'},"
                + " headers:{'content-type':'application/x-www-form-urlencoded'}}");
    rest("{url:'~/', method:'PATCH', body:{n:1}, body_raw:'raw'}");
    assertThat(result.get("data").isNull()).isTrue();
    assertThat(site.requests())
        .extracting(sent -> sent.method() + " " + sent.target() + " " + sent.body())
        .containsExactly("PUT /?k=1&a=1&a=x%26y n=a+b", "PATCH / raw");
    assertThat(rest("{url:'~/', method:'HEAD'}").at("/metadata/headers").has("date")).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          $.data.items[-1].id | 2
          data.items.*.id     | [1,2]
          data.items.0        | {"id":1}
          @odata.count        | 2
          data.none.deeper    | null
          """)
  void followsPaths(String path, String expected) {
    site.on(
        "/",
        exchange ->
            answer(exchange, "{data:{items:[{id:1},{id:2}], none:null}, '@odata.count':2}"));
    assertThat(rest("{url:'~/', data_path:'" + path + "'}").get("data")).hasToString(expected);
  }

  @Test
  void aWrongPathNamesTheKeysButNeverLosesTheAnswerToAWrite() {
    site.on("/", exchange -> answer(exchange, "{data:{rows:[1]}}"));
    assertThatThrownBy(() -> rest("{url:'~/', response:{data_path:'data.items'}}"))
        .hasMessageContaining("data has the keys rows");
    assertThat(rest("{url:'~/', method:'POST', data_path:'x'}").at("/data/data/rows/0").asInt())
        .isOne();
  }

  @Test
  void readsTextAndJsonLinesAndRefusesBrokenJson() {
    site.on(
            "/lines",
            exchange ->
                exchange.send(200, "{\"a\":1}\n\n2\n", "Content-Type", "application/x-ndjson"))
        .page("/text", "pong")
        .on("/broken", exchange -> exchange.json("{\"a\":"));
    assertThat(rest("{url:'~/lines'}").get("data")).hasToString("[{\"a\":1},2]");
    assertThat(rest("{url:'~/text'}").get("data").asString()).isEqualTo("pong");
    assertThatThrownBy(() -> rest("{url:'~/broken'}")).hasMessageContaining("not valid JSON");
  }

  @Test
  void countsPagesUntilOneIsEmpty() {
    site.on(
        "/",
        exchange -> {
          int page = Integer.parseInt(query(exchange, "p"));
          answer(
              exchange, "{page:" + page + ", items:" + (page < 3 ? "[" + page + "]" : "[]") + "}");
        });
    String paging =
        "pagination:{strategy:'offset', page_param:'p', page_size_param:'n', page_size:9, max_pages:50}}";
    assertThat(rest("{url:'~/', data_path:'items', " + paging).get("data"))
        .isEqualTo(json("[1,2]"));
    assertThat(site.requests())
        .extracting(Site.Exchange::target)
        .containsExactly("/?p=1&n=9", "/?p=2&n=9", "/?p=3&n=9");
    assertThat(rest("{url:'~/?p=0', " + paging).at("/metadata/page_count").asInt()).isEqualTo(3);
  }

  @Test
  void countsItemsInTheBody() {
    site.on(
        "/",
        exchange -> {
          int from = json(exchange.body()).get("from").asInt();
          exchange.json(from < 4 ? "[" + from + "," + (from + 1) + "]" : "[]");
        });
    assertThat(
            rest("{url:'~/', method:'POST', body:{q:1}, pagination:{strategy:'offset', offset_param:'from', in_body:true, max_pages:9}}")
                .get("data"))
        .isEqualTo(json("[0,1,2,3]"));
  }

  @Test
  void stopsAtARepeatedCursorOrPage() {
    site.on(
            "/loop",
            exchange ->
                answer(exchange, "{rows:['" + query(exchange, "after") + "'], meta:{next:'a+='}}"))
        .on("/same", exchange -> exchange.json("[1]"));
    JsonNode loop =
        rest(
            "{url:'~/loop', data_path:'rows', pagination:{strategy:'cursor', cursor_param:'after', cursor_field:'meta.next', max_pages:9}}");
    assertThat(loop.get("data")).isEqualTo(json("['null','a+=']"));
    assertThat(loop.at("/metadata/stopped").asString()).isEqualTo("repeated_cursor");
    JsonNode same = rest("{url:'~/same', pagination:{strategy:'offset', max_pages:9}}");
    assertThat(same.get("data")).isEqualTo(json("[1]"));
    assertThat(same.at("/metadata/stopped").asString()).isEqualTo("repeated_page");
  }

  @Test
  void keepsThePagesBeforeAFailureOrALimit() {
    site.on(
            "/1",
            exchange ->
                exchange.send(
                    200,
                    "[1]",
                    "Link",
                    "</0>; title=\"a, <b>; rel=next\"; rel=prev, </2?ids=1,2>; REL=\"last next\""))
        .on("/2", exchange -> exchange.send(200, "[2]", "Link", "<3>; rel=next"))
        .on("/3", exchange -> exchange.send(500, "down"));
    JsonNode failed = rest("{url:'~/1', pagination:{strategy:'link_header', max_pages:9}}");
    assertThat(failed.get("data")).isEqualTo(json("[1,2]"));
    assertThat(failed.at("/metadata/error/status").asInt()).isEqualTo(500);
    JsonNode limited = rest("{url:'~/1', pagination:{strategy:'link_header'}}").get("metadata");
    assertThat(limited.get("stopped").asString()).isEqualTo("max_pages");
    assertThat(limited.get("next").asString()).isEqualTo(site.url("/2?ids=1,2"));
  }

  @Test
  void followsLinksInTheBodyUpToTheByteLimit() {
    rig.set("OBOL_SOURCE_MAX_BYTES", "40");
    site.otherwise(
        exchange ->
            answer(
                exchange,
                "{at:['" + exchange.path() + "'], links:{next:'" + exchange.path() + "x'}}"));
    JsonNode result =
        rest("{url:'~/', data_path:'at', pagination:{strategy:'next_link', max_pages:9}}");
    assertThat(result.get("data")).isEqualTo(json("['/','/x']"));
    assertThat(result.at("/metadata/stopped").asString()).isEqualTo("max_bytes");
  }

  @Test
  void callsShareARateLimitAndARetryAfter() {
    site.on("/", exchange -> exchange.json("1"))
        .on("/busy", exchange -> exchange.send(429, "", "Retry-After", "3600"));
    String once = "{url:'~/', rate_limit:{max_requests:1, window_secs:3600}}";
    rest(once);
    assertThatThrownBy(() -> rest(once)).hasMessageContaining("rate limit needs a wait");
    String limit = "rate_limit:{strategy:'token_bucket'}}";
    assertThatThrownBy(() -> rest("{url:'~/busy', " + limit)).hasMessageContaining("429");
    assertThatThrownBy(() -> rest("{url:'~/', " + limit))
        .hasMessageContaining("rate limit needs a wait");
    assertThat(site.requests()).hasSize(2);
  }

  @Test
  void mendsAGuardedAnswer() {
    site.on("/", exchange -> exchange.json(")]}',\n[1]"));
    assertThat(rest("{url:'~/'}").get("data")).hasToString("[1]");
  }

  @Test
  void sendsMultipartForms() {
    site.on("/", exchange -> exchange.send(204, ""));
    String post = "{url:'~/', method:'POST', headers:{'Content-Type':'multipart/form-data'}, body:";
    rest(
        post
            + "{tag:['a','b'], doc:{filename:'a.txt', base64:'aGk=', content_type:'text/plain'}}}");
    Site.Exchange sent = site.requests().get(0);
    String boundary =
        "--" + sent.header("Content-Type").replace("multipart/form-data; boundary=", "");
    assertThat(
            sent.body()
                .replace(boundary, "--")
                .replaceAll("Content-Length: \\d+\r\n", "")
                .replace("\r\n", "\n"))
        .isEqualTo(
            """
        --
        Content-Disposition: form-data; name="tag"

        a
        --
        Content-Disposition: form-data; name="tag"

        b
        --
        Content-Disposition: form-data; name="doc"; filename="a.txt"
        Content-Type: text/plain

        hi
        ----
        """);
    assertThatThrownBy(() -> rest(post + "{doc:{filename:'a'}}}"))
        .hasMessageContaining("content or base64");
  }

  @Test
  void aFirstRetryDelayBeyondTheTimeLimitEndsTheRetries() {
    site.on("/", exchange -> exchange.send(503, ""));
    assertThatThrownBy(
            () -> rig.service("rest", "{url:'~/', max_retries:2, retry_base_delay:3600}"))
        .hasMessageContaining("503");
    assertThat(site.requests()).hasSize(1);
  }

  @Test
  void redactsTheTextPartsOfAMultipartForm() {
    rig.set("OBOL_REDACT", "mask");
    site.on("/", exchange -> exchange.send(204, ""));
    rest(
        "{url:'~/', method:'POST', headers:{'Content-Type':'multipart/form-data'}, body:{to:'Zoë jo@a.test', image:{filename:'a', base64:'/9j/'}}}");
    assertThat(site.requests().get(0).body()).contains("Zoë ").doesNotContain("jo@a.test");
  }

  @Test
  void warnsOfAPageNumberThatLooksLikeAnOffset() {
    site.on("/", exchange -> answer(exchange, "[]"));
    assertThat(
            rest("{url:'~/', pagination:{strategy:'offset', page_param:'offset'}}")
                .at("/metadata/warnings/0")
                .asString())
        .contains("offset_param");
  }

  @ParameterizedTest
  @CsvSource({"rest", "graphql", "rss", "sitemap", "csv", "openapi"})
  void noSourceTakesABlockPageForContent(String kind) {
    for (int status : new int[] {200, 403}) {
      site.on(
          "/x",
          e ->
              e.send(
                  status,
                  "<title>Wait</title>",
                  "Content-Type",
                  "text/html",
                  "cf-mitigated",
                  "challenge"));
      assertThatThrownBy(() -> rig.service(kind, "{url:'~/x'}"))
          .isInstanceOfSatisfying(
              ObolException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.BLOCKED));
    }
  }

  @Test
  void anApisOwnRefusalIsNoBlockPage() {
    site.on(
        "/",
        e ->
            e.send(
                403,
                "{\"error\": \"scope\"}",
                "Content-Type",
                "application/json",
                "X-DataDome",
                "protected"));
    assertThatThrownBy(() -> rest("{url:'~/'}")).hasMessageContaining("HTTP 403");
  }

  @Test
  void dataThatIsServedAsAPageIsNoBlockPage() {
    site.page("/csv", "title,n\nVerify you are human,3\n")
        .page(
            "/feed",
            "<rss><channel><title>Just a moment...</title><item><title>A</title></item></channel></rss>");
    assertThat(rig.service("csv", "{url:'~/csv'}").get("data")).hasSize(1);
    assertThat(rig.service("rss", "{url:'~/feed'}").get("data")).hasSize(1);
  }
}
