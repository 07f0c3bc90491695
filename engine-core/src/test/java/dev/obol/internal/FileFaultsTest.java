package dev.obol.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.settings.Workspace;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileFaultsTest {
  @Test
  void namesTheReasonAndThePathAtFault() {
    var denied = new AccessDeniedException("/data");

    assertThat(FileFaults.cannot("write", Path.of("/data/out.csv"), denied, "Choose another."))
        .hasMessage("Cannot write /data/out.csv: permission denied (/data).");
    assertThat(FileFaults.cannot("read", Path.of("/data"), denied, "Choose another."))
        .hasMessage("Cannot read /data: permission denied.");
  }

  @Test
  void aFileWhereAFolderBelongsIsExplained(@TempDir Path folder) throws IOException {
    Path taken = Files.createFile(folder.resolve("taken"));

    assertThatThrownBy(() -> Workspace.unconfined(folder).resolveForWriting("taken/out.csv"))
        .hasMessage("Cannot create the folder " + taken + ": a file is in the way.");
  }
}
