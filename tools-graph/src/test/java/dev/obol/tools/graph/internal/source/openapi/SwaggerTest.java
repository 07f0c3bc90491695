package dev.obol.tools.graph.internal.source.openapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.internal.Json;
import dev.obol.net.Trust;
import dev.obol.testing.Site;
import dev.obol.tools.graph.internal.source.SourceRig;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SwaggerTest {
  private static final String SPEC =
      """
      swagger: 2.0
      basePath: /v2
      consumes: [application/xml, application/json]
      securityDefinitions:
        key: {type: apiKey, in: query, name: token}
      parameters:
        Id: {name: id, in: path, required: true, type: array}
      definitions:
        Order: {properties: {order: {type: object}}}
      paths:
        /pets:
          get:
            operationId: list
            parameters:
              - {name: csv, in: query, type: array}
              - {name: many, in: query, type: array, collectionFormat: multi}
              - {name: tabs, in: query, type: array, collectionFormat: tsv}
              - {name: v, in: query, type: string, required: true, default: '1'}
          post:
            operationId: add
            parameters: [{name: pet, in: body, required: true, schema: {type: object}}]
        /orders:
          post:
            operationId: order
            parameters: [{name: order, in: body, schema: {$ref: '#/definitions/Order'}}]
        /pets/{id}:
          parameters: [$ref: '#/parameters/Id']
          post:
            operationId: rename
            parameters:
              - {name: name, in: formData, type: string, required: true}
              - {name: tags, in: formData, type: array, collectionFormat: pipes}
          put:
            operationId: upload
            parameters: [{name: photo, in: formData, type: file}]
      """;

  @AutoClose private final SourceRig rig = new SourceRig();
  private final Site site =
      rig.site
          .page("/api.yaml", SPEC)
          .otherwise(sent -> sent.json(Json.write((sent.target() + " " + sent.body()).strip())));

  private JsonNode call(String parameters) {
    return rig.service("openapi", "{url:'~/api.yaml', " + parameters + "}").get("data");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          operation:'list', args:{csv:[1,2], many:[1,2], tabs:[1,2]} | /v2/pets?csv=1%2C2&many=1&many=2&tabs=1%092&v=1
          operation:'list', auth:{type:'api_key', key:'k'}           | /v2/pets?v=1&token=k
          operation:'add', args:{name:'Rex'}                         | /v2/pets {"name":"Rex"}
          operation:'add', args:{pet:{name:'Rex'}}                   | /v2/pets {"name":"Rex"}
          operation:'order', args:{order:{n:1}}                      | /v2/orders {"order":{"n":1}}
          operation:'rename', args:{id:[1,2], name:'A', tags:[1,2]}  | /v2/pets/1,2 name=A&tags=1%7C2
          """)
  void putsArgumentsWhereTheyAreDeclared(String parameters, String request) {
    assertThat(call(parameters).asString()).isEqualTo(request);
  }

  @Test
  void sendsAFileInAMultipartForm() {
    call("operation:'upload', args:{id:1, photo:{filename:'a.txt', content:'Woof'}}");
    Site.Exchange sent = site.requests("/v2/pets/1").get(0);
    assertThat(sent.header("Content-Type")).startsWith("multipart/form-data; boundary=");
    assertThat(sent.body()).contains("filename=\"a.txt\"", "Woof");
  }

  @Test
  void listsWhatEachOperationNeedsAndNamesWhatIsMissing() {
    assertThat(call("args:{}").toString())
        .contains("\"args\":[],\"has_body\":true", "\"args\":[\"id!\",\"name!\",\"tags\"]");
    assertThatThrownBy(() -> call("operation:'rename', args:{id:1}"))
        .hasMessageContaining("needs the argument name");
    assertThatThrownBy(() -> call("operation:'add'")).hasMessageContaining("needs a request body");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          http://a.test/s    | host:'b.test'                            | http://b.test/
          api.yaml           | host:'b.test', basePath:'/v1'            | https://b.test/v1
          https://a.test/s   | host:'b.test', schemes:['http']          | http://b.test/
          http://a.test/s    | host:'b.test', schemes:['http','https']  | https://b.test/
          http://b.test:81/s | host:'b.test:81', schemes:['https','http'] | http://b.test:81/
          """)
  void findsTheServer(String location, String fields, String server) {
    JsonNode root = SourceRig.json("{swagger:'2.0', paths:{'/':{get:{}}}, " + fields + "}");
    References.Document document = new References.Document(root, location, Trust.CALLER);
    Spec spec = new Spec(root, location, new References(document, (url, trust) -> document));
    assertThat(spec.server(spec.find("GET /"), Map.of())).isEqualTo(server);
  }
}
