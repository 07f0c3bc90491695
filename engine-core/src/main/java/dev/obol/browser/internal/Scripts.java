package dev.obol.browser.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scripts that run in pages. */
final class Scripts {
  /** The files share one scope, and the last returns the agent. */
  static final String AGENT =
      Stream.of(
              "world",
              "refs",
              "dom",
              "describe",
              "outline",
              "snapshot",
              "select",
              "compose",
              "element",
              "landing",
              "collect",
              "similar",
              "settle",
              "agent")
          .map(Scripts::read)
          .collect(Collectors.joining("\n", "(isolated) => {\n", "}"));

  /** A function of a session's plan, which knows its own source. */
  static final String IDENTITY =
      Stream.of("identity/patch", "identity/noise", "identity/device")
          .map(Scripts::read)
          .collect(Collectors.joining("\n", "function disguise(plan) {\n", "}"));

  /** Only strings go in and out, which Playwright passes whatever the page has redefined. */
  static final String EVALUATE =
      "(source, element) => ("
          + read("evaluate")
          + ")(source, "
          + Contents.MAX_CHARS
          + ", element)";

  static final String EVALUATE_ON_ELEMENT =
      "(element, source) => (" + EVALUATE + ")(source, element)";
  static final String FACTS = read("facts");
  static final String STAY = read("stay");
  static final String VERIFY = read("verify");

  private Scripts() {}

  private static String read(String name) {
    try (InputStream in = Scripts.class.getResourceAsStream(name + ".js")) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
