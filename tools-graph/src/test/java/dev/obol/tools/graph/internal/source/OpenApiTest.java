package dev.obol.tools.graph.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.Zone;
import dev.obol.testing.Site;
import dev.obol.tools.graph.internal.source.api.JsonOrYaml;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
  private static final String SPEC =
      """
      openapi: 3.1.0
      info: {title: Pets}
      servers:
        - url: /{version}/
          variables: {version: {default: v1}}
      paths:
        /pets:
          get:
            operationId: listPets
            parameters:
              - &tags {name: tags, in: query}
              - {<<: *tags, name: ids, explode: false}
              - {name: where, in: query, style: deepObject}
          post:
            operationId: addPet
            requestBody: {required: true, content: {application/x-www-form-urlencoded: {}}}
        /pets/{id}:
          parameters: [$ref: '#/components/parameters/Id']
          put:
            requestBody: {content: {application/xml: {}, application/json: {}}}
      components:
        parameters:
          Id: {name: id, in: path, required: true}
        securitySchemes:
          key: {type: apiKey, in: query, name: token}
      """;

  @AutoClose private final SourceRig rig = new SourceRig();
  private final Site site =
      rig.site
          .page("/api.yaml", SPEC)
          .otherwise(
              sent ->
                  sent.json(
                      Json.write(
                          (sent.method() + " " + sent.target() + " " + sent.body()).strip())));

  private JsonNode call(String parameters) {
    return rig.service("openapi", "{url:'~/api.yaml', " + parameters + "}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          operation:'listPets', args:{tags:['a','b'], ids:[1,2], where:{age:3}} | GET /v1/pets?tags=a&tags=b&ids=1%2C2&where%5Bage%5D=3
          operation:'put /pets/{id}', args:{id:'a/b c', name:'Rex'}             | PUT /v1/pets/a%2Fb%20c {"name":"Rex"}
          operation:'addPet', args:{name:'Rex'}, server:{url:'~/other'}         | POST /other/pets name=Rex
          operation:'GET /pets', server:{variables:{version:'v2'}}              | GET /v2/pets
          operation:'listPets', auth:{type:'api_key', key:'k'}                  | GET /v1/pets?token=k
          """)
  void putsArgumentsWhereTheyAreDeclared(String parameters, String request) {
    assertThat(call(parameters).get("data").asString()).isEqualTo(request);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          operation:'listPet'                        | Did you mean listPets?
          operation:'listPets', args:{tag:1}         | Did you mean tags?
          operation:'PUT /pets/{id}'                 | needs the argument id
          operation:'PUT /pets/{id}', args:{id:'..'} | another path
          operation:'addPet'                         | needs a request body
          """)
  void namesWhatIsWrong(String parameters, String message) {
    assertThatThrownBy(() -> call(parameters)).hasMessageContaining(message);
    assertThat(site.requests()).hasSize(1);
  }

  @Test
  void listsOperationsAndFetchesTheDescriptionOnce() {
    site.page("/api.yaml", Json.write(JsonOrYaml.parse(SPEC, "")));
    assertThat(call("args:{}").get("data").findValuesAsString("operation"))
        .containsExactly("listPets", "addPet", "PUT /pets/{id}");
    JsonNode metadata = call("operation:'listPets'").get("metadata");
    assertThat(metadata.get("server_url").asString()).isEqualTo(site.url("/v1"));
    assertThat(metadata.get("resolved_url").asString()).isEqualTo(site.url("/v1/pets"));
    assertThat(site.requests("/api.yaml")).hasSize(1);
  }

  @Test
  void refusesYamlThatNeverEnds() {
    assertThatThrownBy(() -> JsonOrYaml.parse("a: &a [*a]", "It")).hasMessageContaining("levels");
    assertThatThrownBy(() -> JsonOrYaml.parse("a: 1\n b: [", "It")).hasMessageContaining("line 2");
  }

  @Test
  void followsReferencesToOtherFilesWithoutTheLoginLeavingItsOrigin() {
    try (Site shared = Site.start()) {
      shared.page("/common.yaml", "Id: {$ref: '#/Real'}\nReal: {name: id, in: query}");
      site.page("/api.yaml", "openapi: 3.0.0\npaths: {/pets: {$ref: 'paths/pets.yaml'}}")
          .page("/paths/pets.yaml", "post: {$ref: 'add.yaml'}")
          .page(
              "/paths/add.yaml",
              "operationId: add\nrequestBody: {content: {multipart/form-data: {}}}\nparameters: [$ref: '"
                  + shared.url("/common.yaml#/Id")
                  + "']");
      String sent =
          call("operation:'add', args:{id:7, name:'Rex'}, server:{url:'~/v1'}, auth:{type:'bearer', token:'t'}")
              .get("data")
              .asString();
      assertThat(sent).startsWith("POST /v1/pets?id=7 --").contains("name=\"name\"", "Rex");
      assertThat(site.requests("/paths/add.yaml").get(0).header("Authorization"))
          .isEqualTo("Bearer t");
      assertThat(shared.requests())
          .singleElement()
          .matches(request -> request.header("Authorization") == null);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "file:///api.yaml, scheme file",
    "api.yaml#/paths/~1a, leads nowhere",
    "#/none, leads nowhere"
  })
  void refusesAReferenceThatLeadsNowhereOrOffTheWeb(String reference, String message) {
    site.page("/api.yaml", "openapi: 3.0.0\npaths: {/a: {$ref: '" + reference + "'}}");
    assertThatThrownBy(() -> call("args:{}")).hasMessageContaining(message);
  }

  @Test
  void readsASplitDescriptionInTheWorkspaceAndNothingOutsideIt(@TempDir Path folder)
      throws IOException {
    Path workspace = Files.createDirectory(folder.resolve("files"));
    rig.set("OBOL_WORKSPACE", workspace.toString());
    String item = "get: {operationId: one}";
    Files.writeString(workspace.resolve("my item.yaml"), item);
    Files.writeString(folder.resolve("outside.yaml"), item);
    Files.writeString(
        workspace.resolve("in.yaml"), "openapi: 3.0.0\npaths: {/a: {$ref: './my%20item.yaml'}}");
    Files.writeString(
        workspace.resolve("out.yaml"), "openapi: 3.0.0\npaths: {/a: {$ref: '../outside.yaml'}}");
    assertThat(rig.service("openapi", "{url:'in.yaml'}").at("/data/0/operation").asString())
        .isEqualTo("one");
    assertThatThrownBy(() -> rig.service("openapi", "{url:'out.yaml'}"))
        .hasMessageContaining("outside the workspace");
  }

  @Test
  void aPublicDescriptionCannotReferToAPrivateAddress() {
    rig.parts(
        engine ->
            engine.with(
                NetworkPolicy.PART,
                built ->
                    new NetworkPolicy(
                        built.settings(),
                        host -> List.of(InetAddress.getByName(host)),
                        address ->
                            address.getHostAddress().equals("127.0.0.2")
                                ? Zone.PUBLIC
                                : Zone.of(address))));
    try (Site remote = Site.startOn("127.0.0.2")) {
      remote.page(
          "/api.yaml", "openapi: 3.0.0\npaths: {/a: {$ref: '" + site.url("/api.yaml") + "'}}");
      assertThatThrownBy(() -> rig.service("openapi", "{url:'" + remote.url("/api.yaml") + "'}"))
          .isInstanceOfSatisfying(
              ObolException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.DENIED));
      assertThat(site.requests()).isEmpty();
    }
  }

  @Test
  void nodesThatStartTogetherShareOneFetchOfTheDescription() {
    List<CompletableFuture<JsonNode>> calls =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> call("operation:'listPets'"), work -> new Thread(work).start()))
            .limit(4)
            .toList();
    calls.forEach(CompletableFuture::join);
    assertThat(site.requests("/api.yaml")).hasSize(1);
  }

  @Test
  void readsADescriptionAfterACommentOrInsideAFence() {
    for (String text : List.of("// Pets\n{\"a\": 1}", "```yaml\na: 1\n```")) {
      assertThat(JsonOrYaml.parse(text, "It")).hasToString("{\"a\":1}");
    }
  }
}
