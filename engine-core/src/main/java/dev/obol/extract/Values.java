package dev.obol.extract;

import dev.obol.error.ObolException;
import dev.obol.internal.MeteredText;
import dev.obol.internal.PlainNumbers;
import dev.obol.internal.Spelling;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import okhttp3.HttpUrl;
import org.jsoup.nodes.Element;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.StringNode;

/** Reads a field's text from what its selector found, and gives it the field's type. */
final class Values {
  private Values() {}

  /** Returns nothing if the attribute is absent or the regex does not match. */
  static Optional<String> text(Field field, Hit hit) {
    Element element = hit.element();
    String text;
    if (hit.value() != null) {
      text = hit.text();
    } else if (field.attr() != null) {
      if (!element.hasAttr(field.attr())) {
        return Optional.empty();
      }
      text = element.attr(field.attr());
    } else {
      text =
          switch (field.type()) {
            case HTML -> element.html();
            case OUTER_HTML -> element.outerHtml();
            case URL -> element.hasAttr("href") ? element.attr("href") : sourceOrText(element);
            default -> hit.text();
          };
    }
    if (field.regex() == null) {
      return Optional.of(text);
    }
    Matcher match =
        field
            .regex()
            .matcher(
                new MeteredText(
                    text,
                    () ->
                        ObolException.invalid(
                            "The regex of the field " + field.path() + " backtracks too much.",
                            "Remove nested repetition such as (a+)+, or select a smaller element.")));
    return match.find()
        ? Optional.ofNullable(match.group(Math.min(1, match.groupCount())))
        : Optional.empty();
  }

  /** Returns nothing if the text is not of that type. */
  static Optional<JsonNode> typed(Field field, String text, Element element) {
    return switch (field.type()) {
      case STRING, HTML, OUTER_HTML -> Optional.of(StringNode.valueOf(text));
      case EXISTS -> Optional.of(BooleanNode.TRUE);
      case URL -> Optional.of(StringNode.valueOf(absolute(element, text)));
      case BOOLEAN -> truth(field, text).map(BooleanNode::valueOf);
      case NUMBER -> number(field, text, element).map(Values::node);
      case INTEGER ->
          number(field, text, element)
              .filter(number -> number.stripTrailingZeros().scale() <= 0)
              .map(number -> node(new BigDecimal(number.toBigInteger())));
    };
  }

  /** Resolves a link as a browser does. One that is not HTTP, such as mailto:, stays as it is. */
  static String absolute(Element element, String link) {
    HttpUrl base = HttpUrl.parse(element.baseUri());
    HttpUrl resolved = base == null ? null : base.resolve(link);
    return resolved == null ? link.strip() : resolved.toString();
  }

  private static String sourceOrText(Element element) {
    return element.hasAttr("src") ? element.attr("src") : element.text();
  }

  private static Optional<Boolean> truth(Field field, String text) {
    // An attribute such as disabled is true by being there.
    if (field.attr() != null && (text.isEmpty() || text.equalsIgnoreCase(field.attr()))) {
      return Optional.of(true);
    }
    return switch (Spelling.fold(text.strip())) {
      case "true", "yes", "y", "on", "1", "✓", "✔" -> Optional.of(true);
      case "false", "no", "n", "off", "0", "✗", "✘" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  private static Optional<BigDecimal> number(Field field, String text, Element element) {
    return Numbers.first(text, () -> field.locale() == null ? locale(element) : field.locale());
  }

  /** Returns the language that the page declares for an element. */
  static Locale locale(Element element) {
    Element marked = element.closest("[lang]");
    return marked == null
        ? Locale.ROOT
        : Locale.forLanguageTag(marked.attr("lang").replace('_', '-'));
  }

  private static JsonNode node(BigDecimal number) {
    JsonNodeFactory nodes = PlainNumbers.NODES;
    if (number.scale() > 0) {
      return nodes.numberNode(number);
    }
    return number.toBigInteger().bitLength() < Integer.SIZE
        ? nodes.numberNode(number.intValue())
        : nodes.numberNode(number.toBigInteger());
  }
}
