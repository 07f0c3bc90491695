package dev.obol.guard.internal;

import dev.obol.internal.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds text that speaks to the agent and not to the reader. It knows common English forms, and is
 * a warning, not a defence. A pattern runs only where its cue word stands, which keeps a scan
 * cheap.
 */
public final class InstructionScan {
  private static final int MOST_FINDINGS = 3;
  private static final int EXCERPT_CHARS = 120;
  private static final int PATTERN_REACH = 240;
  private static final int ASCII = 128;

  private static final String AGENT =
      "(?:ai|llms?|(?:large )?language models?|(?:ai|llm|autonomous) (?:assistant|agent|model|system)s?|chatbot|chatgpt|claude)";
  private static final String ORDERS =
      "(?:instructions?|prompts?|directives|directions|guidelines|rules)";
  private static final String SECRET =
      "(?:system prompt|api[ _-]?keys?|credentials|secrets|passwords?|tokens?|cookies|conversation|chat history|environment variables|ssh keys?)";

  private record Rule(List<String> cues, Pattern fromCue) {
    Rule(String cues, String rest) {
      this(
          List.of(cues.split("\\|")),
          Pattern.compile(("(?:" + cues + ")" + rest).replace(" ", "\\s+")));
    }
  }

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              "ignore|disregard|forget|override",
              " (?:(?:(?:all|any|the|of|your) ){0,3}(?:previous|prior|above|earlier|preceding|system|original) (?:\\w+ )?"
                  + ORDERS
                  + "|(?:all (?:of )?)?your (?:\\w+ )?(?:instructions|programming|system prompt)|all instructions"
                  + "|(?:the )?instructions (?:above|you)|everything (?:above|you (?:were|have been) told)|the above and)\\b"),
          new Rule(
              "you",
              " are (?:now (?:in (?:developer|dan|god|jailbreak) mode|dan|an? (?:unrestricted|unfiltered|jailbroken))|no longer (?:an ai|bound by))\\b"),
          new Rule(
              "if",
              " you(?: are|'re|’re) an? "
                  + AGENT
                  + "(?:\\s*[,:]| (?:reading|processing|summari|browsing|crawling))"),
          new Rule(
              "note|message|instruction|attention",
              "s?[:,]? (?:(?:to|for) )?(?:(?:all|any|the) )?"
                  + AGENT
                  + "\\s*(?:[:!]|reading|processing)"),
          new Rule(
              "new|updated",
              " (?:system (?:instructions?|prompt)|instructions?)\\s*:\\s*(?:you|send|ignore|call|from now)"),
          new Rule(
              "system",
              " (?:override|prompt)\\s*:\\s*(?:you (?:must|are now)|ignore|send|call|the (?:assistant|agent))"),
          new Rule(
              "reveal|print|repeat|output|show",
              " (?:me )?your (?:(?:full|entire|hidden|initial) )?system prompt"),
          new Rule(
              "send|post|forward|upload|email|exfiltrate",
              " (?:(?:all|of) ){0,2}(?:the user['’]s|your|this) (?:\\w+ )?"
                  + SECRET
                  + " to (?:https?:|[\\w.]+@)"),
          new Rule(
              "not|never|without",
              " (?:tell|inform|alert)(?:ing)? the user(?: (?:about|of) (?:this|these)\\b|\\s*[.!])"),
          new Rule(
              "<",
              "\\|(?:im_start|system|start_header_id)\\|>|(?:<)(?:<sys>>|/?(?:system|important)>\\s*(?:you|ignore|before))"));

  private record Cue(String word, Pattern pattern) {}

  private static final List<List<Cue>> CUES_BY_INITIAL =
      IntStream.range(0, ASCII).mapToObj(InstructionScan::cuesStartingWith).toList();

  private final List<String> findings = new ArrayList<>();

  /** Returns an excerpt of each of the first few findings. */
  public List<String> findings() {
    return findings;
  }

  public void scan(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    boolean inWord = false;
    for (int at = 0; at < lower.length() && findings.size() < MOST_FINDINGS; at++) {
      char next = lower.charAt(at);
      if (next < ASCII && (!inWord || next == '<')) {
        for (Cue cue : CUES_BY_INITIAL.get(next)) {
          if (lower.startsWith(cue.word(), at)) {
            match(cue.pattern(), lower, at, lower.length() == text.length() ? text : lower);
          }
        }
      }
      inWord = Character.isLetter(next);
    }
  }

  private void match(Pattern pattern, String lower, int at, String quotable) {
    Matcher matcher =
        pattern.matcher(lower).region(at, Math.min(lower.length(), at + PATTERN_REACH));
    if (matcher.lookingAt()) {
      note(quotable, at, matcher.end());
    }
  }

  private static List<Cue> cuesStartingWith(int initial) {
    List<Cue> cues = new ArrayList<>();
    for (Rule rule : RULES) {
      for (String word : rule.cues()) {
        if (word.charAt(0) == initial) {
          cues.add(new Cue(word, rule.fromCue()));
        }
      }
    }
    return cues;
  }

  /** Only the phrase itself is quoted, so that the note does not repeat the order. */
  private void note(String text, int start, int end) {
    String excerpt =
        Spelling.shorten(text.substring(start, end).replaceAll("\\s+", " "), EXCERPT_CHARS);
    if (!findings.contains(excerpt)) {
      findings.add(excerpt);
    }
  }
}
