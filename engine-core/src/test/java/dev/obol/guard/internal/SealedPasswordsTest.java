package dev.obol.guard.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SealedPasswordsTest {
  private final SealedPasswords passwords = withKey("KEY");

  @Property(seed = "1", tries = 200)
  void aPasswordIsHiddenAndComesBack(
      @ForAll @StringLength(max = 20) @Chars({'a', '@', ':', '$', '%', '\\', 'é'}) String tail) {
    String text = "proxy_url = \"socks5://bob:hunter2" + tail + "@a.test:1\"";
    assertThat(passwords.seal(text)).doesNotContain("hunter2").endsWith("@a.test:1\"");
    assertThat(passwords.unseal(passwords.seal(text))).isEqualTo(text);
  }

  @Test
  void otherTextStays() {
    String text = "https://a.test:8080/@ann http://u:${env:PASSWORD}@b.test mailto:ann@c.test";
    assertThat(passwords.seal(text)).isEqualTo(text);
  }

  @Test
  void version1OpensOnlyWithItsKey() {
    String stored = "http://bob:sealed1.e4sKln0KFzCqjdVKjoJ7e2XHAGUEUqB6-NuXrLrvnH2Doqw@a.test";
    assertThat(passwords.unseal(stored)).isEqualTo("http://bob:hunter2@a.test");
    assertThatThrownBy(() -> withKey("OTHER").unseal(stored)).hasMessageContaining("another key");
    assertThatThrownBy(() -> passwords.unseal(stored.replace("sealed1", "sealed2")))
        .hasMessageContaining("newer Obol");
  }

  @Test
  void theKeyFileOfVersion1OpensAndANewerOneIsRefused(@TempDir Path home) throws IOException {
    SealedPasswords ofHome = new SealedPasswords(Settings.of(Map.of("OBOL_HOME", home.toString())));
    String sealed = passwords.seal("http://bob:hunter2@a.test");
    Files.writeString(home.resolve("secret.key"), "v1:KEY");
    assertThat(ofHome.unseal(sealed)).isEqualTo("http://bob:hunter2@a.test");
    Files.writeString(home.resolve("secret.key"), "v2:KEY");
    assertThatThrownBy(() -> ofHome.unseal(sealed)).hasMessageContaining("newer Obol");
  }

  private static SealedPasswords withKey(String key) {
    return new SealedPasswords(Settings.of(Map.of("OBOL_SECRET_KEY", key)));
  }
}
