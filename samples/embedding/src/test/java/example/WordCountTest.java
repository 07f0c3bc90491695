package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import dev.obol.server.Aggregator;
import dev.obol.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WordCountTest {
  private static final String CLASS_PATH =
      System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));

  @Test
  void callsItsOwnToolAndObolsAndServesStreams(@TempDir Path home) throws Exception {
    HttpServer site =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    site.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("<p>Six obols make one drachma.</p>".getBytes(UTF_8));
          exchange.close();
        });
    site.start();
    Map<String, String> page = Map.of("url", "http://127.0.0.1:" + site.getAddress().getPort());
    try (Aggregator obol =
        WordCount.builder().settings(Settings.of(Map.of("OBOL_HOME", home.toString()))).build()) {
      assertEquals("{\"words\":5}", obol.call("word_count", page).text());
      assertEquals("Six obols make one drachma.", obol.call("graph_read", page).text());
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      obol.serve(
          new ByteArrayInputStream(
              "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/list\"}".getBytes(UTF_8)),
          out);
      assertTrue(out.toString(UTF_8).contains("word_count"));
    } finally {
      site.stop(0);
    }
  }

  @Test
  void pullsInNoBackendAndNoLoggingImplementation() {
    assertTrue(CLASS_PATH.contains("okhttp"));
    for (String unwanted :
        List.of(
            "logback",
            "picocli",
            "backend",
            "postgresql",
            "kafka",
            "jedis",
            "chicory",
            "micrometer",
            "opentelemetry")) {
      assertFalse(CLASS_PATH.contains(unwanted), unwanted);
    }
  }

  @Test
  void getsTheLibraryVersionsThatObolIsTestedWith() throws Exception {
    File obol =
        new File(Aggregator.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assumeTrue(obol.isFile(), "Obol is not packaged yet");
    try (JarFile jar = new JarFile(obol)) {
      String tested = jar.getManifest().getMainAttributes().getValue("Class-Path");
      for (String path : CLASS_PATH.split(File.pathSeparator, -1)) {
        String library = "lib/" + new File(path).getName();
        boolean obolUsesIt = tested.matches(".*" + library.replaceFirst("-\\d.*", "") + "-\\d.*");
        assertTrue(!obolUsesIt || tested.contains(library), library);
      }
    }
  }
}
