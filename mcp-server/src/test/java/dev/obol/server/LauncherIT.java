package dev.obol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How bin/obol chooses and starts Java. Scripts that print what they get stand in for the JVMs. */
class LauncherIT {
  @TempDir Path folder;

  @BeforeEach
  void install() throws IOException {
    Path bin = Files.createDirectory(folder.resolve("bin"));
    Files.copy(Needs.projectRoot().resolve("bin/obol"), bin.resolve("obol"));
    Files.createFile(folder.resolve("obol.jar"));
  }

  @Test
  void passesOverAJavaThatIsTooOld() throws IOException {
    String old = java("old", "1.8.0_402").toString();
    String older = java("also old", "11.0.2") + "/bin";
    java(".sdkman/candidates/java/21", "21");
    assertThat(start(Map.of("JAVA_HOME", old, "PATH", older))).startsWith("Java 21 ");
  }

  @Test
  void asksAShimForItsVersion() throws IOException {
    Path shim = java("shim", "25-ea");
    Files.delete(shim.resolve("release"));
    assertThat(start(Map.of("PATH", shim + "/bin"))).startsWith("Java 25-ea ");
  }

  @Test
  void oneJavaHasOneClassArchiveByAnyPath() throws IOException {
    Path home = java("jdk", "17.0.1");
    Path links = Files.createDirectory(folder.resolve("links"));
    Files.createSymbolicLink(links.resolve("java"), Path.of("../jdk/bin/java"));
    start(Map.of("PATH", links.toString()));
    start(Map.of("JAVA_HOME", home.toString()));
    try (Stream<Path> stamps = Files.list(folder.resolve("cache/classes"))) {
      assertThat(stamps).hasSize(1);
    }
  }

  @Test
  void aLocaleThatIsNotInstalledGivesWayToUtf8() throws IOException {
    assertThat(start(Map.of("JAVA_HOME", java("jdk", "17").toString(), "LANG", "xx_XX.UTF-8")))
        .contains("LC_ALL=C.UTF-8");
  }

  private Path java(String name, String version) throws IOException {
    Path home = folder.resolve(name);
    Path program = Files.createDirectories(home.resolve("bin")).resolve("java");
    String script =
        """
        #!/bin/sh
        [ "$1" = -fullversion ] && echo 'openjdk full version "VERSION"' >&2 && exit
        echo "Java VERSION LC_ALL=$LC_ALL"
        """;
    Files.writeString(program, script.replace("VERSION", version)).toFile().setExecutable(true);
    Files.writeString(home.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    return home;
  }

  private String start(Map<String, String> variables) throws IOException {
    ProcessBuilder launcher =
        new ProcessBuilder("/bin/sh", folder + "/bin/obol").redirectErrorStream(true);
    launcher.environment().clear();
    launcher.environment().put("HOME", folder.toString());
    launcher.environment().put("OBOL_CACHE_DIR", folder + "/cache");
    launcher.environment().putAll(variables);
    return new String(launcher.start().getInputStream().readAllBytes(), UTF_8);
  }
}
