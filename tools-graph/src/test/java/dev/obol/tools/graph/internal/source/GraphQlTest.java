package dev.obol.tools.graph.internal.source;

import static dev.obol.tools.graph.internal.source.SourceRig.answer;
import static dev.obol.tools.graph.internal.source.SourceRig.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.internal.Json;
import dev.obol.testing.Needs;
import dev.obol.testing.Site;
import dev.obol.tools.graph.source.CostThrottle;
import dev.obol.tools.graph.source.GraphQlTarget;
import dev.obol.tools.graph.source.TokenSource.Token;
import graphql.ExecutionInput;
import graphql.GraphQL;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.idl.RuntimeWiring;
import graphql.schema.idl.SchemaGenerator;
import graphql.schema.idl.SchemaParser;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;

class GraphQlTest {
  private static final String SCHEMA =
      """
      type Query { items(first: Int! = 3, after: String, order: Order): Items!, name: String, broken: String }
      type Mutation { rename(to: String!): String }
      type Items { nodes: [Int!]!, pageInfo: PageInfo! }
      type PageInfo { hasNextPage: Boolean!, endCursor: String }
      enum Order { UP, DOWN }
      """;
  private static final String PAGED =
      "query:'query($n: Int!, $c: String) { items(first: $n, after: $c) { nodes pageInfo { hasNextPage endCursor } } }'";
  private static final GraphQL API =
      GraphQL.newGraphQL(
              new SchemaGenerator()
                  .makeExecutableSchema(
                      new SchemaParser().parse(SCHEMA),
                      RuntimeWiring.newRuntimeWiring()
                          .type(
                              "Query",
                              type ->
                                  type.dataFetcher("items", GraphQlTest::items)
                                      .dataFetcher("name", unused -> "shop")
                                      .dataFetcher(
                                          "broken",
                                          unused -> {
                                            throw new IllegalStateException("out of order");
                                          }))
                          .build()))
          .build();

  @AutoClose private final SourceRig rig = new SourceRig();
  private final Site site = rig.site.on("/", GraphQlTest::serve);

  private static Map<String, Object> items(DataFetchingEnvironment call) {
    String after = call.getArgument("after");
    int from = after == null ? 0 : Integer.parseInt(after);
    int to = Math.min(5, from + call.<Integer>getArgument("first"));
    return Map.of(
        "nodes",
        IntStream.range(from, to).boxed().toList(),
        "pageInfo",
        Map.of("hasNextPage", to < 5, "endCursor", "" + to));
  }

  private static void serve(Site.Exchange exchange) throws Exception {
    JsonNode request = json(exchange.body());
    Map<String, Object> variables =
        request.has("variables")
            ? Json.mapper().convertValue(request.get("variables"), new TypeReference<>() {})
            : Map.of();
    exchange.json(
        Json.write(
            API.execute(
                    ExecutionInput.newExecutionInput(request.get("query").asString())
                        .variables(variables))
                .toSpecification()));
  }

  private JsonNode graphql(String arguments) {
    return rig.tool("graph_scrape_graphql", arguments);
  }

  @Test
  void keepsPartialErrorsAndFailsWithoutData() {
    JsonNode result = graphql("{url:'~/', query:'{ name broken }'}");
    assertThat(result.get("data")).isEqualTo(json("{name:'shop', broken:null}"));
    assertThat(result.at("/metadata/errors/0/message").asString()).contains("out of order");
    assertThatThrownBy(() -> graphql("{url:'~/', query:'{ nope }'}"))
        .hasMessageContainingAll("returned no data", "nope");
  }

  @Test
  void aPathStartsAtTheResponseOrItsData() {
    for (String path : List.of("data.name", "name")) {
      assertThat(
              graphql("{url:'~/', query:'{ name }', data_path:'" + path + "'}")
                  .get("data")
                  .asString())
          .isEqualTo("shop");
    }
    assertThatThrownBy(() -> graphql("{url:'~/', query:'{ name }', data_path:'data.x'}"))
        .hasMessageContaining("keys name");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          { name                                       | line 1 column
          { items(after: $c) { nodes } }               | declare the variable $c
          mutation($to: String!) { rename(to: $to) }   | needs the variable $to
          { ...Missing }                               | Missing is not defined
          query A { name } query B { name }            | [A, B]
          subscription { name }                        | subscription
          """)
  void sendsNothingForAFaultyQuery(String query, String message) {
    assertThatThrownBy(() -> graphql("{url:'~/', query:'" + query + "'}"))
        .hasMessageContaining(message);
    assertThat(site.requests()).isEmpty();
  }

  @Test
  void summarisesTheSchemaAndValidatesAgainstIt() {
    JsonNode summary = graphql("{url:'~/'}").get("data");
    assertThat(summary.at("/queries/0").asString())
        .isEqualTo("items(first: Int! = 3, after: String, order: Order): Items!");
    assertThat(summary.get("mutations")).isEqualTo(json("['rename(to: String!): String']"));
    assertThat(summary.get("types").propertyNames())
        .containsExactlyInAnyOrder("Items", "PageInfo", "Order");
    assertThatThrownBy(() -> graphql("{url:'~/', query:'{ nope }', validate:true}"))
        .hasMessageContainingAll("does not fit the schema", "nope");
    graphql("{url:'~/', query:'{ name }', validate:true}");
    assertThat(site.requests()).hasSize(3);
  }

  @Test
  void joinsPagesAndSaysWhereItStopped() {
    assertThat(
            graphql(
                    "{url:'~/', "
                        + PAGED
                        + ", pagination:{page_size:2}, data_path:'data.items.nodes'}")
                .get("data"))
        .isEqualTo(json("[0,1,2,3,4]"));
    JsonNode cut = graphql("{url:'~/', " + PAGED + ", variables:{n:1}, pagination:{max_pages:2}}");
    assertThat(cut.at("/data/items"))
        .isEqualTo(json("{nodes:[0,1], pageInfo:{hasNextPage:true, endCursor:'2'}}"));
    assertThat(cut.at("/metadata/next").asString()).isEqualTo("2");
  }

  @Test
  void aNodesPageSizeFillsTheOneThatTheQueryLeavesOpen() {
    JsonNode first =
        rig.service("graphql", "{url:'~/', " + PAGED + ", page_size:4, pagination:{max_pages:1}}");

    assertThat(first.at("/data/items/nodes")).isEqualTo(json("[0,1,2,3]"));
  }

  @Test
  void theDefaultThrottleIsAsDocumented() {
    assertThat(CostThrottle.defaults())
        .returns(10_000.0, CostThrottle::maxPoints)
        .returns(500.0, CostThrottle::restorePerSec)
        .returns(100.0, CostThrottle::estimatedCostPerRequest);
  }

  @Test
  void keepsThePagesBeforeAFailure() {
    site.on(
        "/",
        exchange -> {
          if (exchange.body().contains("\"c\"")) {
            exchange.send(502, "down");
          } else {
            serve(exchange);
          }
        });
    JsonNode result = graphql("{url:'~/', " + PAGED + ", pagination:{page_size:2}}");
    assertThat(result.at("/data/items/nodes")).isEqualTo(json("[0,1]"));
    assertThat(result.at("/metadata/incomplete").asBoolean()).isTrue();
  }

  @Test
  void triesAgainWhenThrottledAndThenKeepsToTheReportedBudget() {
    site.on(
        "/",
        exchange ->
            answer(
                exchange,
                site.requests().size() == 1
                    ? "{errors:[{message:'Throttled', extensions:{code:'THROTTLED'}}]}"
                    : "{data:{name:'x'}, extensions:{cost:{throttleStatus:{maximumAvailable:1000, currentlyAvailable:0, restoreRate:0.01}}}}"));
    String call = "{url:'~/', query:'{ name }', cost_throttle:{}}";
    assertThat(graphql(call).at("/data/name").asString()).isEqualTo("x");
    assertThatThrownBy(() -> graphql(call)).hasMessageContaining("needs a wait");
    assertThat(site.requests()).hasSize(2);
  }

  @Test
  void theExampleTargetKeepsItsTokenToItsEndpoint() {
    rig.set(
            "OBOL_GRAPHQL_TARGETS",
            Needs.projectRoot().resolve("docs/examples/graphql-targets.yaml").toString())
        .set("SHOP_URL", site.url("/"))
        .set("SHOP_TOKEN", "shop-token");
    assertThat(
            graphql("{target:'shop', " + PAGED + ", pagination:{}}")
                .at("/metadata/page_count")
                .asInt())
        .isEqualTo(3);
    assertThat(site.requests())
        .extracting(sent -> sent.header("X-Shopify-Access-Token"))
        .containsOnly("shop-token");
    assertThatThrownBy(() -> graphql("{target:'shop', url:'~/other', query:'{ name }'}"))
        .hasMessageContaining("its own endpoint");
  }

  @Test
  void aTargetInCodeRefreshesATokenThatIsAboutToExpire() {
    AtomicInteger issued = new AtomicInteger();
    GraphQlTarget target =
        GraphQlTarget.builder("own", site.url("/"))
            .tokens(
                () ->
                    new Token(
                        "t" + issued.incrementAndGet(),
                        Instant.now().plusSeconds(issued.get() == 1 ? 30 : 3600)))
            .build();
    rig.parts(engine -> engine.with(GraphQlTarget.PART, unused -> List.of(target)));
    IntStream.range(0, 3).forEach(unused -> graphql("{target:'own', query:'{ name }'}"));
    assertThat(site.requests())
        .extracting(sent -> sent.header("Authorization"))
        .containsExactly("Bearer t1", "Bearer t2", "Bearer t2");
  }
}
