package dev.obol.extract;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.Json;
import dev.obol.internal.LenientXml;
import dev.obol.page.internal.BoundedJsoup;
import dev.obol.page.internal.DocumentKind;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One parsed page, from which records are read. A selector is CSS, or XPath 1.0 if it starts like a
 * path ({@code /}, {@code ./}, {@code @}) or with {@code xpath:}. Not thread-safe.
 *
 * <pre>{@code
 * List<Story> stories = Extractor.of(html, url).extractAll("article.story", Story.class);
 * }</pre>
 */
public final class Extractor {
  private static final Set<String> XML_ROOTS =
      Set.of("rss", "feed", "rdf:rdf", "urlset", "sitemapindex");

  private final Document document;
  private final Finder finder;

  private Extractor(Document document) {
    document.outputSettings().prettyPrint(false);
    this.document = document;
    this.finder = new Finder(document);
  }

  /**
   * Parses HTML, repairing it as a browser does.
   *
   * @param url where it came from, to resolve its links; may be empty
   */
  public static Extractor of(String html, String url) {
    return new Extractor(KeptNesting.restore(BoundedJsoup.parse(html, url)));
  }

  /**
   * Parses a response as HTML or XML, whichever it is, and throws {@code unsupported} for other
   * content. Of XML only schemas can be read; {@code dc|creator} selects a name with a prefix.
   */
  public static Extractor of(FetchResponse response) {
    DocumentKind kind =
        DocumentKind.of(
            response.body(), response.header("Content-Type").orElse(null), response.url());
    String text = kind == DocumentKind.PDF ? "" : response.text();
    String root = LenientXml.rootName(text);
    if (kind != DocumentKind.HTML && root.isEmpty()) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "The content is " + kind.description() + ", and selectors need HTML or XML.",
          "Use graph_read or a prompt, or graph_scrape_rest for JSON. In a pipeline, feed this node from an http or browser node.");
    }
    // An HTML parser would misread XML without a word: it empties a feed's link elements.
    boolean declared = response.mediaType().contains("xml") || text.startsWith("<?xml");
    return XML_ROOTS.contains(root)
            || (kind != DocumentKind.HTML && declared && !root.equals("html"))
        ? new Extractor(BoundedJsoup.parseXml(text, response.url()))
        : of(text, response.url());
  }

  /**
   * Reads one record from each element that {@code rootSelector} matches, or one from the whole
   * page if it is empty. Roots that lack a required field are skipped and reported: call {@link
   * Extraction#orThrow} to fail on them.
   */
  public Extraction extract(String rootSelector, Schema schema) {
    return new RecordReader(finder).read(finder.roots(Query.parse(rootSelector)), schema);
  }

  /**
   * Reads records whose components have a {@link Selector}. Throws {@code not_found} if a root
   * lacks a required one.
   */
  public <R extends Record> List<R> extractAll(String rootSelector, Class<R> type) {
    return extract(rootSelector, AnnotatedRecords.schemaOf(type)).orThrow().records().stream()
        .map(values -> AnnotatedRecords.convert(values, type))
        .toList();
  }

  /**
   * Returns the data tables at or within {@code rootSelector}, or in the whole page if it is empty.
   * Each has {@code headers}, {@code rows} keyed by them, and any {@code caption}.
   */
  public ArrayNode tables(String rootSelector) {
    return new TableRecords()
        .read(
            finder.roots(Query.parse(rootSelector)).stream()
                .flatMap(
                    root ->
                        root.getElementsByTag("table").stream()
                            .filter(
                                table -> table.equals(root) || !TableRecords.isForLayout(table)))
                .distinct()
                .toList());
  }

  /** Returns the page's JSON-LD, OpenGraph, microdata and other meta tags. */
  public ObjectNode metadata() {
    return PageMetadata.of(html());
  }

  /**
   * Proposes fields for the elements that {@code rootSelector} matches; if it is empty, for the
   * repeated structure that holds the most content. Throws {@code not_found} if there is none.
   */
  public SchemaProposal propose(String rootSelector) {
    SelectorWriter writer = SelectorWriter.forPage(body(), finder);
    StructureProposer proposer = new StructureProposer(writer);
    return rootSelector.isBlank()
        ? proposer.best(Repeats.in(body(), writer))
        : proposer.fieldsOf(new Repeats.Group(rootSelector, someRoots(rootSelector)));
  }

  /**
   * Proposes a schema from the values of one record, by field name. A number makes a number field,
   * and a list a list. Throws {@code not_found} for a value that the page does not have.
   */
  public SchemaProposal propose(ObjectNode examples) {
    return new ExampleProposer(body(), SelectorWriter.forPage(body(), finder)).propose(examples);
  }

  /**
   * Describes the elements that a schema finds, as text to save for {@link #relocate}. It holds
   * none of the page's text. Returns nothing if no root matches.
   */
  public Optional<String> layout(String rootSelector, Schema schema) {
    List<Element> roots = isXml() ? List.of() : finder.roots(Query.parse(rootSelector));
    return roots.stream()
        .findFirst()
        .map(ElementFingerprint::of)
        .map(
            root ->
                new Layout(
                    Layout.VERSION,
                    root,
                    roots.size(),
                    new FieldTracer(finder).traces(roots, schema)))
        .map(Json::write);
  }

  /**
   * Replaces the selectors that matched when {@code layout} was saved and match nothing here.
   * Returns nothing if none is broken, or if no element is similar enough.
   */
  public Optional<Relocation> relocate(String rootSelector, Schema schema, String layout) {
    return isXml()
        ? Optional.empty()
        : new Relocator(body(), finder, Layout.parse(layout))
            .relocate(rootSelector, finder.roots(Query.parse(rootSelector)), schema);
  }

  /** Returns the fingerprint of the first element that matches, or throws {@code not_found}. */
  public ElementFingerprint fingerprint(String selector) {
    return ElementFingerprint.of(someRoots(selector).get(0));
  }

  /** Returns the elements of the body that score at least {@code threshold}, best first. */
  public List<SimilarElement> findSimilar(
      ElementFingerprint reference, double threshold, int maxResults) {
    record Scored(double score, Element element) {}
    return body().stream()
        .map(element -> new Scored(reference.similarity(ElementFingerprint.of(element)), element))
        .filter(scored -> scored.score() >= threshold)
        .sorted(Comparator.comparingDouble(Scored::score).reversed())
        .limit(maxResults)
        .map(scored -> new SimilarElement(scored.score(), scored.element().outerHtml()))
        .toList();
  }

  private boolean isXml() {
    return document.outputSettings().syntax() == Document.OutputSettings.Syntax.xml;
  }

  private Document html() {
    if (isXml()) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "The content is XML, and this needs HTML.",
          "Give a schema, or use graph_scrape_rss for a feed.");
    }
    return document;
  }

  private Element body() {
    return html().body();
  }

  private List<Element> someRoots(String selector) {
    Query query = Query.parse(selector);
    List<Element> roots = finder.roots(query);
    if (roots.isEmpty()) {
      throw new ObolException(
          ErrorCode.NOT_FOUND, query + " matches nothing.", "Correct the selector.");
    }
    return roots;
  }
}
