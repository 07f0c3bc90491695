package dev.obol.pipeline.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.pipeline.Service;
import dev.obol.settings.Secrets;
import dev.obol.tool.internal.Argument;
import java.util.Objects;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Finds the URL for one run of a node. */
record NodeUrl(Node node, Service<?> service, Scope scope, Secrets secrets) {
  /** Returns the node's own, or one from upstream if its service needs one, or a missing node. */
  JsonNode given(JsonNode input) {
    JsonNode written = node.parameters().path("url");
    JsonNode url = written.isMissingNode() ? inherited(input) : filled(written);
    return url.isString() ? Json.tree(Addresses.resolved(url.asString(), scope.sourceUrl())) : url;
  }

  /** A secret in a URL is checked against that URL's host, which the secret must not change. */
  private JsonNode filled(JsonNode written) {
    String expected = Addresses.hostOf(scope.fill(written, "url", reference -> "0"));
    JsonNode url = scope.fill(written, "url", reference -> secrets.expand(reference, expected));
    return Objects.equals(expected, Addresses.hostOf(url))
        ? url
        : scope.fill(written, "url", reference -> secrets.expand(reference, Addresses.hostOf(url)));
  }

  private JsonNode inherited(JsonNode input) {
    Optional<Argument> declared = ParameterCheck.argument(service, "url");
    if (declared.isEmpty() || declared.get().aliases().stream().anyMatch(node.parameters()::has)) {
      return MissingNode.getInstance();
    }
    if (declared.get().required() || ParameterCheck.lacksUrl(node.parameters(), service)) {
      return Json.tree(Addresses.namedBy(input).orElseGet(() -> sourceOf(input)));
    }
    // A service that can also work on its input is given a URL only when that is all it has.
    boolean onlyUrl = input.isString() && (scope.isItem() || node.inputs().isEmpty());
    return Addresses.namedBy(input)
        .filter(url -> (onlyUrl || isLinkToLoad(input)) && !node.parameters().has("urls"))
        .map(Json::tree)
        .orElse(MissingNode.getInstance());
  }

  private boolean isLinkToLoad(JsonNode input) {
    return TakesPages.class.isAssignableFrom(service.parameterType())
        && input.isObject()
        && Addresses.isLink(input);
  }

  private String sourceOf(JsonNode input) {
    if (!scope.isItem() && !scope.sourceUrl().isEmpty()) {
      return scope.sourceUrl();
    }
    throw input.isArray()
        ? ObolException.invalid(
            "The node needs one url, and a list flows into it.",
            "To run it for each item, add for_each with the name of the node before it.")
        : ObolException.invalid(
            "The argument url is missing.",
            node.inputs().isEmpty() && !scope.isItem()
                ? "Add url to the node, or give the run a url."
                : "Add url to the node, since what flows into it names none.");
  }
}
