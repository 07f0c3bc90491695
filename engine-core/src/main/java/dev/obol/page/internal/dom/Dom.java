package dev.obol.page.internal.dom;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A parsed page.
 *
 * @param root the body, which also holds what the head held
 * @param nodes every element in document order, without the runs of text
 * @param warnings the limits that the page passed and what was done about it; later steps add
 *     theirs
 */
public record Dom(Node root, List<Node> nodes, Map<Tag, List<Node>> byTag, List<String> warnings) {
  /** Deeper elements keep their text but lose their nesting. */
  public static final int MAX_DEPTH = 256;

  /** What follows this many elements and runs of text is not read. */
  public static final int MAX_NODES = 600_000;

  public static Dom parse(byte[] utf8) {
    Source source = new Source(utf8);
    TreeBuilder tree = new TreeBuilder(source);
    int read = new Tokenizer(source, tree).run();
    List<String> warnings = new ArrayList<>();
    if (tree.flattened) {
      warnings.add(
          "Elements nested over " + MAX_DEPTH + " deep were flattened; their text is kept.");
    }
    if (read < utf8.length) {
      warnings.add(
          "The page has over %d nodes, so only its first %d of %d bytes were read."
              .formatted(MAX_NODES, read, utf8.length));
    }
    Dom dom = new Dom(tree.root, tree.nodes, tree.byTag, warnings);
    Roles.apply(dom);
    Visibility.mark(dom);
    return dom;
  }

  /** Returns the elements written with that tag in document order, hidden ones too. */
  public List<Node> all(Tag tag) {
    return byTag.getOrDefault(tag, List.of());
  }
}
