package dev.obol.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SinksTest {
  @TempDir Path folder;
  private Engine engine;
  private Sinks sinks;
  private SinkContext context;

  @BeforeEach
  void start() {
    engine = Engine.builder(Settings.of(Map.of("OBOL_WORKSPACE", folder.toString()))).build();
    sinks = engine.get(Sinks.PART);
    context = SinkContext.in(engine.get(Engine.WORKSPACE));
  }

  @AfterEach
  void stop() {
    engine.close();
  }

  private static SinkRecord record(String id, String json) {
    return new SinkRecord(
        id, "test-v1", "http://site.test/", Json.parse(json.replace('`', '"'), id), Map.of());
  }

  private static String write(Sink opened, String... json) {
    try (Sink sink = opened) {
      for (String data : json) {
        sink.publish(record("r" + data.hashCode(), data));
      }
      return sink.commit();
    }
  }

  @Test
  void jsonLinesDropsWhatFollowedTheLastCommit() throws IOException {
    String position = write(sinks.open("a.jsonl", context), "{`n`:1}");
    Files.writeString(folder.resolve("a.jsonl"), "{\"n\":2}\n{\"n", StandardOpenOption.APPEND);
    write(sinks.open("a.jsonl", context.at(position)), "{`n`:2}");
    assertThat(folder.resolve("a.jsonl")).hasContent("{\"n\":1}\n{\"n\":2}\n");
  }

  @Test
  void jsonLinesAppendsOnItsOwnLineWithProvenance() throws IOException {
    Files.writeString(folder.resolve("a.jsonl"), "{\"old\":1}");
    var parameters =
        Json.object().put("path", "a.jsonl").put("append", true).put("provenance", true);
    try (Sink sink = sinks.open("jsonl", parameters, context)) {
      sink.publish(record("r1", "7").withMeta("run_id", "x"));
      sink.commit();
    }
    assertThat(Files.readAllLines(folder.resolve("a.jsonl")))
        .containsExactly(
            "{\"old\":1}",
            "{\"value\":7,\"_id\":\"r1\",\"_schema_id\":\"test-v1\","
                + "\"_source_url\":\"http://site.test/\",\"_run_id\":\"x\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "0/, 0/11/22/",
    "0/1, 0/11/22/",
    "0/11/2, 0/11/22/",
    "0/11/22/, 0/11/22/",
    "0/9/, 0/9/11/22/",
    "0/9, 0/9/11/22/",
    "0/11/9/, 0/11/9/22/",
    "0/11/22/9/, 0/11/22/9/"
  })
  void aSecondAttemptToAppendAddsEachLineOnceAndKeepsThoseOfOthers(String left, String expected)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.jsonl"), left.replace('/', '\n'));
    var parameters = Json.object().put("path", "a.jsonl").put("append", true);
    write(sinks.open("jsonl", parameters, context.at("2")), "11", "22");
    assertThat(Files.readString(file).replace('\n', '/')).isEqualTo(expected);
  }

  @Test
  void csvDefusesFormulasAndKeepsNumbers() throws IOException {
    write(
        sinks.open("a.csv", context),
        "{`=h`:`=1+1`,`b`:-5,`c`:` @x`,`d`:`-2.5`,`e`:`a,\\`b\\`\\nc`,`f`:[1]}");
    assertThat(Files.readString(folder.resolve("a.csv")))
        .isEqualTo("'=h,b,c,d,e,f\r\n'=1+1,-5,' @x,-2.5,\"a,\"\"b\"\"\nc\",[1]\r\n");
  }

  @Test
  void csvWidensForLateFieldsAndResumesAfterATornRow() throws IOException {
    String position = write(sinks.open("a.csv", context), "{`a`:`x\\ny`}", "{`a`:2,`b`:3}");
    Files.writeString(folder.resolve("a.csv"), "9,\"torn", StandardOpenOption.APPEND);
    write(sinks.open("a.csv", context.at(position)), "{`c`:4,`a`:5}");
    assertThat(Files.readString(folder.resolve("a.csv")))
        .isEqualTo("a,b,c\r\n\"x\ny\",,\r\n2,3,\r\n5,,4\r\n");
  }

  @Test
  void aFileThatLostItsRecordsSaysSo() throws IOException {
    for (String name : new String[] {"a.csv", "a.jsonl"}) {
      String position = write(sinks.open(name, context), "{`a`:1}");
      Files.delete(folder.resolve(name));
      assertThatThrownBy(() -> sinks.open(name, context.at(position)))
          .hasMessageContaining("no longer holds");
    }
  }

  @Test
  void markdownGivesEachUrlItsOwnFileInsideTheFolder() throws IOException {
    String[] pages = {
      "{`url`:`http://s.test/a`,`title`:`A\\n---`,`content`:`one`}",
      "{`url`:`http://s.test/a.html`,`content`:`two`}",
      "{`url`:`http://s.test/..%2F..%2Fx/`,`content`:`three`}"
    };
    write(sinks.open("site/", context), pages);
    write(sinks.open("site/", context), pages);
    try (var files = Files.walk(folder)) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSize(3)
          .allMatch(file -> file.startsWith(folder.resolve("site")));
    }
    assertThat(folder.resolve("site/a.md"))
        .hasContent("---\nurl: \"http://s.test/a\"\ntitle: \"A\\n---\"\n---\n\none\n");
  }

  @Test
  void httpRepeatsWithTheSameKeyAndReportsHealth() {
    AtomicInteger calls = new AtomicInteger();
    try (Site site = Site.start()) {
      site.on(
          "/in", e -> e.send(calls.incrementAndGet() == 1 ? 503 : 201, "", "Location", "/in/7"));
      site.on("/locked", e -> e.send(401, ""));
      Sink sink = sinks.open(site.url("/in"), context);
      assertThat(sink.publish(record("r1", "{`a`:1}")).id()).isEqualTo("/in/7");
      assertThat(site.requests("/in"))
          .extracting(e -> e.header("Idempotency-Key"))
          .containsExactly("r1", "r1");
      assertThat(site.requests("/in").get(1).body()).contains("\"schema_id\":\"test-v1\"");
      sink.checkHealth();
      assertThatThrownBy(sinks.open(site.url("/locked"), context)::checkHealth)
          .hasMessageContaining("401");
    }
  }

  @Test
  void personalDataIsMaskedWhenAsked() {
    Settings masking =
        engine.settings().with("OBOL_REDACT", "mask").with("OBOL_HOME", folder.toString());
    try (Engine careful = Engine.builder(masking).build()) {
      write(careful.get(Sinks.PART).open("a.jsonl", context), "{`by`:`ann@example.com`}");
    }
    assertThat(folder.resolve("a.jsonl"))
        .content()
        .startsWith("{\"by\":\"[")
        .doesNotContain("ann@");
  }

  @Test
  void refusesASecondWriterAnUnknownKindAndAPathOutside() {
    try (Sink first = sinks.open("a.jsonl", context)) {
      first.checkHealth();
      assertThatThrownBy(() -> sinks.open("a.jsonl", context)).hasMessageContaining("is writing");
    }
    assertThatThrownBy(() -> sinks.open("a.json", context)).hasMessageContaining("jsonl?");
    assertThatThrownBy(() -> sinks.open("../a.csv", context)).hasMessageContaining("outside");
  }
}
