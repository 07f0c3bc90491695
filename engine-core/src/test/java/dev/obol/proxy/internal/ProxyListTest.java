package dev.obol.proxy.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.settings.Settings;
import dev.obol.testing.Manual;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProxyListTest {
  @Test
  void eachLineOfTheManualsListIsTheSameProxy() {
    String list = Manual.block("proxies.md", "proxy.example");

    assertThat(ProxyList.parse(list, ProxyEndpoint.Type.HTTP, Trust.OPERATOR).proxies())
        .extracting(proxy -> proxy.endpoint().url())
        .hasSize(5)
        .containsOnly("http://bob:secret@proxy.example:8080");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://bob:p%40ss@a.test:8080",
        "HTTP://bob:p@ss@A.test:8080/",
        "bob:p@ss@a.test:8080",
        "a.test:8080:bob:p@ss",
        "http://a.test:8080:bob:p@ss",
        "bob:p@ss:a.test:8080",
        "a.test:8080@bob:p@ss",
        "\"a.test:8080:bob:p@ss\"",
        "# mine\r\n\r\n  a.test:8080:bob:p@ss  # the quick one\r\n",
        "a.test:8080:bob:p@ss US-H-S +",
        "a.test,8080,bob,p@ss",
        "```csv\nhost,port,user,pass\na.test,8080.0,bob,p@ss\n```\n",
        "a.test\t8080\tbob\tp@ss",
        "a.test 8080 bob p@ss",
        "a.test|8080|bob|p@ss",
        "sep=;\nUser Name;Password;Speed;IP Address;Port\n\"bob\";\"p@ss\";3;a.test;8080\n;;;;",
        "proxy\na.test:8080:bob:p@ss",
        "[\"a.test:8080:bob:p@ss\"]",
        "{\"count\": 1, \"results\": [{\"proxy_address\": \"a.test\", \"port\": 8080, \"username\": \"bob\", \"password\": \"p@ss\", \"type\": [\"HTTPS\"]}]}"
      })
  void readsEachNotationAlike(String text) {
    assertThat(parse(text).problems()).isEmpty();
    assertThat(urls(parse(text))).containsExactly("http://bob:p%40ss@a.test:8080");
  }

  @Test
  void readsSeveralOnALineAndIpv6() {
    assertThat(urls(parse("a.test:1, socks5h://[::1]:2;b.test:3:u:p\nc.test:4:u:p,w")))
        .containsExactly(
            "http://a.test:1",
            "socks5://[::1]:2",
            "http://u:p@b.test:3",
            "http://u:p%2Cw@c.test:4");
  }

  @Test
  void namesBadLinesWithoutQuotingThem() {
    ProxyList list = parse("a.test:1\nhunter2\nb.test:99999:u:hunter2\nftp://c.test:1\nd.test:2");
    assertThat(urls(list)).containsExactly("http://a.test:1", "http://d.test:2");
    assertThat(list.problems())
        .extracting(problem -> problem.substring(0, 6))
        .containsExactly("Line 2", "Line 3", "Line 4");
    assertThat(list.problems().toString()).doesNotContain("hunter2");
  }

  @Test
  void readsAFileInAnyEncodingAndNamesAMissingOne(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("my proxies.txt"), "a.test:1:jörg:pw\r\n", UTF_16);
    assertThat(urls(configured(file))).containsExactly("http://j%C3%B6rg:pw@a.test:1");
    assertThatThrownBy(() -> configured(folder.resolve("gone.txt")))
        .hasMessageContaining("gone.txt");
  }

  @Property(seed = "1")
  void anyLoginSurvivesItsUrl(
      @ForAll @StringLength(min = 1, max = 12) @CharRange(from = ' ', to = 'ÿ') String user,
      @ForAll @StringLength(max = 12) @CharRange(from = ' ', to = 'ÿ') String password) {
    ProxyEndpoint proxy =
        new ProxyEndpoint(ProxyEndpoint.Type.SOCKS5, "a.test", 1, user, password, Trust.CALLER);
    assertThat(parse(proxy.url()).proxies().get(0).endpoint()).isEqualTo(proxy);
  }

  @Property(seed = "1")
  void anyTextGivesProxiesProblemsOrAClearError(
      @ForAll @Chars({'a', '1', '.', ':', '@', '/', ',', '"', '[', ']', '{', ' ', '\n', '%'})
          String text) {
    try {
      assertThat(parse(text).proxies()).allMatch(spec -> spec.endpoint().port() > 0);
    } catch (ObolException e) {
      assertThat(e).hasMessageContaining("not valid JSON");
    }
  }

  @Test
  void aMissingFileIsTracedToItsSetting() {
    assertThatThrownBy(() -> configured(Path.of("no-such-list.txt")))
        .hasMessageContainingAll("OBOL_PROXIES", "no-such-list.txt");
  }

  private static ProxyList configured(Path file) {
    try (Engine engine =
        Engine.builder(Settings.of(Map.of("OBOL_PROXIES", file.toString()))).build()) {
      return engine.get(ProxyList.CONFIGURED);
    }
  }

  private static ProxyList parse(String text) {
    return ProxyList.parse(text, ProxyEndpoint.Type.HTTP, Trust.CALLER);
  }

  private static List<String> urls(ProxyList list) {
    return list.proxies().stream().map(spec -> spec.endpoint().url()).toList();
  }
}
