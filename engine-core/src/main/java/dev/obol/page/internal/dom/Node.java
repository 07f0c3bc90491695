package dev.obol.page.internal.dom;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An element or a run of text. The tree is shallow enough to walk by recursion. */
public final class Node {
  private Tag tag;
  private final Source source;
  private final int index;

  /** The text of a text node, or the name of an element. */
  private String value;

  private int attributesFrom;
  private int attributesTo;
  private @Nullable String classes;
  private @Nullable Node parent;
  private @Nullable Node first;
  private @Nullable Node last;
  private @Nullable Node next;
  private short depth;
  private boolean hidden;

  Node(Tag tag, String value, Source source, int index) {
    this.tag = tag;
    this.value = value;
    this.source = source;
    this.index = index;
  }

  void setAttributes(int from, int to) {
    attributesFrom = from;
    attributesTo = to;
    classes = null;
  }

  void append(Node child) {
    child.parent = this;
    child.depth = (short) (depth + 1);
    if (last == null) {
      first = child;
    } else {
      last.next = child;
    }
    last = child;
  }

  void retag(Tag meant) {
    tag = meant;
    value = meant.lowerName;
  }

  void setHidden(boolean hidden) {
    this.hidden = hidden;
  }

  public Tag tag() {
    return tag;
  }

  /** Returns its place in document order, from 0 at the root. */
  public int index() {
    return index;
  }

  /** Returns the number of elements around it. */
  public int depth() {
    return depth;
  }

  /** Returns the index of its last descendant, or its own. */
  public int lastIndex() {
    Node node = this;
    while (node.last != null) {
      node = node.last;
    }
    return node.index;
  }

  /** Returns an element's name in lower case. */
  public String name() {
    return tag == Tag.TEXT ? "" : value;
  }

  /** Returns a text node's text, with its white space as written. */
  public String text() {
    return tag == Tag.TEXT ? value : "";
  }

  public @Nullable Node parent() {
    return parent;
  }

  public @Nullable Node first() {
    return first;
  }

  @Nullable Node last() {
    return last;
  }

  public @Nullable Node next() {
    return next;
  }

  /** Returns whether this element itself keeps its content from a reader. */
  public boolean isHidden() {
    return hidden;
  }

  public boolean hasAttributes() {
    return attributesTo > attributesFrom;
  }

  public boolean has(String attribute) {
    return source.find(attributesFrom, attributesTo, attribute) >= 0;
  }

  /** Returns an attribute's value, or an empty string. The name is in lower case. */
  public String attribute(String name) {
    return source.attribute(attributesFrom, attributesTo, name);
  }

  public String classes() {
    if (classes == null) {
      classes = source.sharedAttribute(attributesFrom, attributesTo, "class");
    }
    return classes;
  }

  public boolean hasClass(String name) {
    String all = classes();
    for (int at = all.indexOf(name); at >= 0; at = all.indexOf(name, at + 1)) {
      int end = at + name.length();
      if ((at == 0 || all.charAt(at - 1) <= ' ')
          && (end == all.length() || all.charAt(end) <= ' ')) {
        return true;
      }
    }
    return false;
  }

  /** Returns the child elements. */
  public List<Node> children() {
    List<Node> children = new ArrayList<>();
    for (Node child = first; child != null; child = child.next) {
      if (child.tag != Tag.TEXT) {
        children.add(child);
      }
    }
    return children;
  }

  /** Returns the first descendant that passes the test. */
  public @Nullable Node find(Predicate<Node> test) {
    for (Node child = first; child != null; child = child.next) {
      Node found = test.test(child) ? child : child.find(test);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Counts the characters of visible text inside it, stopping soon after there are enough. */
  public int visibleChars(int enough) {
    int chars = 0;
    for (Node child = first; child != null && chars < enough; child = child.next) {
      chars +=
          child.hidden ? 0 : child.text().strip().length() + child.visibleChars(enough - chars);
    }
    return chars;
  }

  /** Returns the visible text inside it, on one line. */
  public String line() {
    Node only = first;
    while (only != null && only.next == null && !only.hidden) {
      if (only.tag == Tag.TEXT) {
        return Spaces.collapse(only.value);
      }
      only = only.first;
    }
    StringBuilder text = new StringBuilder();
    collect(text);
    return Spaces.collapse(text.toString());
  }

  private void collect(StringBuilder text) {
    for (Node child = first; child != null; child = child.next) {
      if (child.tag == Tag.TEXT) {
        text.append(child.value);
      } else if (!child.hidden) {
        String gap = child.tag.isBlock() || child.tag == Tag.BR ? " " : "";
        child.collect(text.append(gap));
        text.append(gap);
      }
    }
  }
}
