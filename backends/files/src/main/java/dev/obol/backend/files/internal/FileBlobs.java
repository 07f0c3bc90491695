package dev.obol.backend.files.internal;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Ids;
import dev.obol.internal.TextFiles;
import dev.obol.settings.Workspace;
import dev.obol.storage.internal.BlobRecords;
import dev.obol.storage.internal.Blobs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Blobs as files. Each is written beside its place and then renamed, so none is ever half there.
 */
record FileBlobs(Workspace workspace, String folder) implements Blobs {
  @Override
  public void put(String key, byte[] bytes) {
    Path file = workspace.resolveForWriting(pathOf(key));
    Path draft = file.resolveSibling("." + Ids.random(12) + ".tmp");
    try {
      try {
        Files.write(draft, bytes, CREATE_NEW, WRITE, SYNC);
        Files.move(draft, file, ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failure("write", file, e);
    }
  }

  @Override
  public Optional<byte[]> get(String key) {
    Path file = workspace.resolve(pathOf(key));
    return Files.exists(file)
        ? Optional.of(TextFiles.readBytes(file, BlobRecords.MAX_BYTES))
        : Optional.empty();
  }

  @Override
  public List<String> list(String prefix, String after, int limit) {
    Path root = workspace.resolve(folder);
    Path start = workspace.resolve(pathOf(prefix));
    if (!Files.exists(start)) {
      return List.of();
    }
    try (Stream<Path> files = Files.find(start, 3, (file, kind) -> kind.isRegularFile())) {
      return files
          .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
          .filter(key -> key.compareTo(after) > 0)
          .sorted()
          .limit(limit)
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw failure("list", start, e);
    }
  }

  @Override
  public void delete(String key) {
    Path file = workspace.resolve(pathOf(key));
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw failure("delete", file, e);
    }
  }

  private String pathOf(String key) {
    return workspace.resolve(folder).resolve(key).toString();
  }

  private static ObolException failure(String verb, Path file, Exception cause) {
    return FileFaults.cannot(
        verb, file, cause, "Check the folder's permissions and the free space.");
  }
}
