package dev.obol.tools.charon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.internal.Binder;
import dev.obol.tools.charon.Thresholds.Zone;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CharonTest {
  private static final String SERVED =
      "{'request':{'url':'https://shop.test/'},'response':{'status':200}}";
  private static final String DATADOME =
      "{'request':{'url':'https://shop.test/a'},'response':{'status':403,'content':{'mimeType':'text/html','text':'captcha-delivery.com'}}}";

  @TempDir Path folder;
  @AutoClose Engine engine;

  @BeforeEach
  void start() {
    engine = Engine.builder(Settings.of(Map.of("OBOL_WORKSPACE", folder.toString()))).build();
  }

  private static String har(String... entries) {
    return ("{'log':{'version':'1.2','pages':[{'title':'x'}],'entries':["
            + String.join(",", entries)
            + "]}}")
        .replace('\'', '"');
  }

  private static String times(int count, String entry) {
    return String.join(",", Collections.nCopies(count, entry));
  }

  private JsonNode call(String name, Map<String, ?> arguments) {
    return run(
        new CharonTools(engine)
            .tools().stream()
                .filter(tool -> tool.name().equals("graph_charon_" + name))
                .findFirst()
                .orElseThrow(),
        arguments);
  }

  private static <A extends Record> JsonNode run(Tool<A> tool, Map<String, ?> arguments) {
    return tool.handle(
            Binder.bind(Json.tree(arguments), tool.argumentType()),
            ToolCall.reportingTo(Progress.NONE))
        .json();
  }

  @Test
  void theStepsOneByOneGiveTheWholePlan() {
    String har = har(DATADOME);
    JsonNode plan = call("analyze_and_plan", Map.of("har", har, "target_class", "ContentSite"));

    JsonNode report = call("investigate_har", Map.of("har", Json.parse(har, "It")));
    JsonNode requirements = call("infer_requirements", Map.of("report", report));
    JsonNode policy =
        call("build_runtime_policy", Map.of("report", report, "requirements", requirements));
    JsonNode hints = call("map_runtime_policy", Map.of("policy", policy));

    assertThat(plan).containsExactly(report, requirements, policy, hints);
    assertThat(report.at("/aggregate/provider").asString()).isEqualTo("DataDome");
    assertThat(policy.path("risk_score").asDouble()).isEqualTo(0.9);
    assertThat(hints.path("mode").asString()).isEqualTo("hostile");
    assertThat(RuntimePolicy.parse(hints).baseTier())
        .isEqualTo(RuntimePolicy.parse(plan).baseTier())
        .isNotNull();
  }

  @Test
  void classifiesOneTransaction() {
    JsonNode blocked =
        call(
            "classify_transaction",
            Map.of(
                "url",
                "https://a.test",
                "host",
                "a.test",
                "status",
                403,
                "resource_type",
                "document",
                "response_headers",
                Map.of(),
                "response_body_excerpt",
                "captcha-delivery.com"));
    JsonNode served =
        call(
            "classify_transaction",
            Map.of("status", 200, "response_headers", Map.of("CF-Ray", "1")));

    assertThat(List.of(blocked.path("provider").asString(), blocked.path("blocked").asBoolean()))
        .containsExactly("DataDome", true);
    assertThat(List.of(served.path("provider").asString(), served.path("blocked").asBoolean()))
        .containsExactly("Cloudflare", false);
  }

  @ParameterizedTest
  @CsvSource({
    "api,5,acceptable,fast",
    "api,6,warning,resilient",
    "api,15,critical,hostile",
    "content_site,15,acceptable,fast",
    "content_site,39,warning,resilient",
    "content_site,40,critical,hostile",
    "high_security,30,acceptable,fast",
    "high_security,50,warning,resilient",
    "high_security,70,critical,hostile"
  })
  void judgesTheRatioByTheClass(String targetClass, int blocked, String zone, String mode) {
    JsonNode plan =
        call(
            "analyze_and_plan",
            Map.of(
                "har",
                har(times(blocked, DATADOME), times(100 - blocked, SERVED)),
                "target_class",
                targetClass));

    assertThat(plan.at("/requirements/zone").asString()).isEqualTo(zone);
    assertThat(plan.at("/acquisition/mode").asString()).isEqualTo(mode);
  }

  @Test
  void aRateLimitSlowsThePlanAndStartsNoBrowser() {
    String limited =
        "{'request':{'url':'https://shop.test/'},'response':{'status':429,'headers':[{'name':'retry-after','value':'7'}]}}";

    JsonNode policy =
        call("analyze_and_plan", Map.of("har", har(times(5, SERVED), times(5, limited))))
            .path("policy");

    assertThat(policy.path("rate_limit_rps").asDouble()).isEqualTo(0.5);
    assertThat(policy.path("base_tier").asString()).isEqualTo("http_plain");
  }

  @Test
  void readsEveryWayOfSavingAHarAlike() throws IOException {
    String page =
        Base64.getEncoder()
            .encodeToString(
                ("<h1>é</h1><div id=px-captcha>" + " ".repeat(1 << 20)).getBytes(UTF_8));
    String har =
        har(
            "{'response':{'status':'403','content':{'encoding':'base64','text':'" + page + "'}}}",
            "{'response':{'status':0,'content':null}}",
            "{'response':{'status':-1}}",
            "{'request':null}",
            SERVED);
    Files.writeString(folder.resolve("bom.har"), "\uFEFF" + har);
    Files.writeString(folder.resolve("wide.har"), har, UTF_16);
    try (OutputStream packed =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.har.gz")))) {
      packed.write(har.getBytes(UTF_8));
    }

    JsonNode report = call("investigate_har", Map.of("har", "\uFEFF" + har));

    assertThat(report.at("/aggregate/provider").asString()).isEqualTo("PerimeterX");
    assertThat(report.path("status_histogram").toString())
        .isEqualTo("{\"0\":3,\"200\":1,\"403\":1}");
    for (String file : List.of("bom.har", "wide.har", "a.har.gz")) {
      assertThat(call("investigate_har", Map.of("path", file))).isEqualTo(report);
    }
  }

  @Test
  void readsAccentsInACodePageAndDecomposed() throws IOException {
    String har = har("{'response':{'status':403,'content':{'text':'<h1>Accès refusé</h1>'}}}");
    Charon charon = engine.get(Charon.PART);

    assertThat(charon.investigate(Files.writeString(folder.resolve("a.har"), har, ISO_8859_1)))
        .isEqualTo(charon.investigate(Normalizer.normalize(har, Normalizer.Form.NFD)))
        .satisfies(report -> assertThat(report.aggregate().blocked()).isTrue());
  }

  @Test
  void aPlanHoldsNoCookieOrToken() {
    String entry =
        "{'request':{'url':'https://user:SECRET1@shop.test/reset/aB3SECRET9xQ/step-2.html;jsessionid=SECRET2?t=SECRET3#SECRET4',"
            + "'headers':[{'name':'Authorization','value':'SECRET5'}],'postData':{'text':'SECRET6'}},"
            + "'response':{'status':403,'cookies':[{'name':'datadome','value':'SECRET7'}],'headers':[{'name':'x-datadome-cid','value':'SECRET8'}],'content':{'text':'SECRET9'}}}";

    assertThat(call("analyze_and_plan", Map.of("har", har(entry))).toString())
        .contains("https://shop.test/reset/***/step-2.html", "cookie 'datadome'")
        .doesNotContainIgnoringCase("secret");
  }

  @Test
  void saysWhatIsWrongWithItsInput() {
    Map.of(
            Map.of("har", har(SERVED).substring(0, 90)), "not valid JSON",
            Map.of("har", "{\"pages\":[]}"), "log.entries",
            Map.of("har", ""), "log.entries",
            Map.of("har", "missing.har"), "no file",
            Map.of("path", "../outside.har"), "outside the workspace",
            Map.of("har", "{}", "path", "a.har"), "More than one",
            Map.of("session_id", "x"), "no such browser session")
        .forEach(
            (arguments, cause) ->
                assertThatThrownBy(() -> call("investigate_har", arguments))
                    .hasMessageContaining(cause));
    JsonNode newer = call("investigate_har", Map.of("har", har())).asObject().put("version", 2);
    assertThatThrownBy(() -> call("infer_requirements", Map.of("report", newer)))
        .hasMessageContaining("newer Obol");
  }

  @Test
  void keepsAReportUntilItsFileChanges() throws IOException {
    Charon charon = engine.get(Charon.PART);
    Path file = Files.writeString(folder.resolve("a.har"), har(SERVED));

    assertThat(charon.investigate(file)).isSameAs(charon.investigate(har(SERVED)));
    assertThat(charon.investigate(Files.writeString(file, har(DATADOME))).blockedRequests())
        .isEqualTo(1);
  }

  @Test
  void thresholdsFollowTheHistoryOnlySoFar() {
    Thresholds usual = TargetClass.CONTENT_SITE.thresholds();

    assertThat(usual.adaptedTo(List.of(0.9, 0.9))).isEqualTo(usual);
    assertThat(usual.adaptedTo(List.of(0.0, 0.0, 0.9, 0.0, 0.0)).zoneOf(0.1))
        .isEqualTo(Zone.WARNING);
    assertThat(usual.adaptedTo(Collections.nCopies(9, 0.18)))
        .isEqualTo(new Thresholds(0.18, 0.3, 0.48));
    assertThat(usual.adaptedTo(Collections.nCopies(9, 1.0)).zoneOf(0.6)).isEqualTo(Zone.CRITICAL);
  }

  @Test
  void driftIgnoresTimesAndSpellingsOfNumbers() {
    FingerprintSnapshot before =
        snapshot(
            "{'signals':{'captured_at':1,'screen':{'width':1920,'scale':1.0},'webdriver':false}}");
    FingerprintSnapshot after =
        snapshot(
            "{'schema_version':'1.2','signals':{'captured_at':2,'screen':{'width':800,'scale':1},'gpu':'x'}}");

    assertThat(after.driftFrom(before))
        .containsExactly(
            new FingerprintSnapshot.Drift("gpu", null, "x"),
            new FingerprintSnapshot.Drift("screen.width", "1920", "800"),
            new FingerprintSnapshot.Drift("webdriver", "false", null));
    assertThat(snapshot("{'checks':[{'id':'Plugins','passed':true}]}").signals())
        .containsEntry("Plugins.passed", "true");
    assertThatThrownBy(() -> snapshot("{'schema_version':2,'signals':{'a':1}}"))
        .hasMessageContaining("schema_version");
  }

  private static FingerprintSnapshot snapshot(String json) {
    return FingerprintSnapshot.parse(Json.parse(json.replace('\'', '"'), "It"));
  }

  @Test
  void plansFromAReportOfFormatOne() throws IOException {
    try (InputStream stored = getClass().getResourceAsStream("/stored/report-1.json")) {
      JsonNode policy =
          call("build_runtime_policy", Map.of("report", Json.mapper().readTree(stored)));
      assertThat(policy.toString())
          .contains("\"provider\":\"DataDome\"", "firefox133", "\"rate_limit_rps\":0.3");
    }
  }
}
