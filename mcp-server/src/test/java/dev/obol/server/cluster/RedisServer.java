package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Daemon;
import dev.obol.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real Redis on a free port, which writes every change to disk. */
final class RedisServer implements AutoCloseable {
  private final int port = Daemon.freePort();
  private final List<String> command = new ArrayList<>();
  private final Path folder;
  private Daemon daemon;

  RedisServer(Path folder, String... options) {
    this.folder = folder;
    command.add(Needs.program("redis-server", "valkey-server").toString());
    command.addAll(
        List.of("--bind", "127.0.0.1", "--port", String.valueOf(port), "--dir", folder.toString()));
    command.addAll(List.of("--save", "", "--appendonly", "yes", "--appendfsync", "no"));
    command.addAll(List.of(options));
    daemon = new Daemon(command, port);
  }

  String url() {
    return "redis://127.0.0.1:" + port;
  }

  /** Kills it with SIGKILL, and starts it on the same data. */
  void restart() {
    daemon.close();
    daemon = new Daemon(command, port);
  }

  /** Sends one command that is answered with OK. */
  void send(String command) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write((command + "\r\n").getBytes(StandardCharsets.UTF_8));
      assertThat(socket.getInputStream().readNBytes(3))
          .asString(StandardCharsets.UTF_8)
          .isEqualTo("+OK");
    }
  }

  /** Returns every write that it has been sent. */
  String written() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".aof")).toList()) {
        all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return all.toString();
  }

  @Override
  public void close() {
    daemon.close();
  }
}
