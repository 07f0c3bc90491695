package dev.obol.sink.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkReceipt;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.SinkType;
import dev.obol.tool.Arg;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes CSV in which no text can run as a spreadsheet formula. A field that first appears in a
 * later record widens the file, so its position is a count of rows and not of bytes.
 */
public final class CsvSink implements Sink {
  public static final SinkType<?> TYPE =
      new SinkType<>(List.of("csv"), Parameters.class, CsvSink::new);

  private static final int MAX_COLUMNS = 1000;
  private static final int LONGEST_CELL = 1 << 28;
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+\\-@＝＋－＠]");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  record Parameters(
      String path,
      @Arg(min = 1, max = MAX_COLUMNS) @Nullable List<String> columns,
      @Arg(byDefault = "false") boolean provenance) {}

  private final Path path;
  private final Parameters parameters;

  /** As the header spells them. */
  private final Set<String> columns = new LinkedHashSet<>();

  private final CRC32 written = new CRC32();
  private OutputFile file;
  private long rows;

  /**
   * An earlier file stays until the first record or commit, so a job that fails early loses none.
   */
  private boolean holdsEarlierFile;

  private CsvSink(Parameters parameters, SinkContext context) {
    this.path = context.workspace().resolveForWriting(parameters.path());
    this.parameters = parameters;
    FilePosition reached = FilePosition.of(context).orElse(new FilePosition(0, null));
    this.rows = reached.count();
    if (parameters.columns() != null) {
      parameters.columns().forEach(name -> columns.add(defused(name)));
    }
    try {
      this.file = OutputFile.open(path);
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
    try {
      holdsEarlierFile = context.position().isEmpty();
      if (!holdsEarlierFile) {
        rewrite(reached);
      }
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void validate(SinkRecord record) {
    long added = cells(record).propertyNames().stream().filter(this::isNew).count();
    if (columns.size() + added > MAX_COLUMNS) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          path + " would have more than " + MAX_COLUMNS + " columns.",
          "Name the columns to keep, or write JSON Lines.");
    }
  }

  @Override
  public SinkReceipt publish(SinkRecord record) {
    validate(record);
    dropEarlierFile();
    ObjectNode cells = cells(record);
    if (columns.addAll(cells.propertyNames().stream().filter(this::isNew).toList())) {
      rewrite(new FilePosition(rows, null));
    }
    if (!columns.isEmpty()) {
      List<String> row = columns.stream().map(name -> cell(cells.path(name))).toList();
      try {
        write(file.out(), row);
      } catch (IOException e) {
        throw OutputFile.failure(path, e);
      }
      addToChecksum(row);
      rows++;
    }
    return SinkReceipt.now(record.id(), "csv");
  }

  @Override
  public void checkHealth() {
    OutputFile.requireWritable(path);
  }

  @Override
  public String commit() {
    dropEarlierFile();
    try {
      file.sync();
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
    return new FilePosition(rows, written.getValue()).text();
  }

  @Override
  public void close() {
    file.close();
  }

  private void dropEarlierFile() {
    if (holdsEarlierFile) {
      rewrite(new FilePosition(0, null));
      holdsEarlierFile = false;
    }
  }

  private boolean isNew(String column) {
    return parameters.columns() == null && !columns.contains(column);
  }

  private ObjectNode cells(SinkRecord record) {
    ObjectNode row = Rows.of(record, parameters.provenance());
    ObjectNode cells = row.objectNode();
    row.forEachEntry((name, value) -> cells.set(defused(name), value));
    return cells;
  }

  /** Leaves the file with the present header and its first {@code rows} rows. */
  private void rewrite(FilePosition expected) {
    try {
      if (rows == 0) {
        file.sync();
        file.cutTo(0);
        if (!columns.isEmpty()) {
          write(file.out(), List.copyOf(columns));
        }
        return;
      }
      Path copy = path.resolveSibling("." + path.getFileName() + ".part");
      Files.deleteIfExists(copy);
      try {
        copyRowsTo(copy);
        if (!expected.matches(written)) {
          throw OutputFile.shortened(path);
        }
        file.close();
        Files.move(copy, path, ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(copy);
      }
      file = OutputFile.open(path);
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
  }

  private void copyRowsTo(Path copy) throws IOException {
    Iterator<CsvRecord> old =
        CsvReader.builder()
            .skipEmptyLines(false)
            .allowMissingFields(true)
            .allowExtraFields(true)
            .maxBufferSize(LONGEST_CELL)
            .ofCsvRecord(new InputStreamReader(file.reread(), UTF_8))
            .iterator();
    try (OutputFile target = OutputFile.open(copy)) {
      List<String> wanted = List.copyOf(columns);
      columns.clear();
      columns.addAll(next(old));
      columns.addAll(wanted);
      write(target.out(), List.copyOf(columns));
      written.reset();
      for (long row = 0; row < rows; row++) {
        List<String> cells = new ArrayList<>(next(old));
        while (cells.size() < columns.size()) {
          cells.add("");
        }
        write(target.out(), cells);
        addToChecksum(cells);
      }
      target.sync();
    }
  }

  /** The empty cells that widening adds do not change it. */
  private void addToChecksum(List<String> row) {
    row.forEach(cell -> written.update(cell.getBytes(UTF_8)));
  }

  private List<String> next(Iterator<CsvRecord> old) {
    if (!old.hasNext()) {
      throw OutputFile.shortened(path);
    }
    return old.next().getFields();
  }

  private static void write(OutputStream out, List<String> cells) throws IOException {
    StringWriter line = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().bufferSize(0).build(line)) {
      csv.writeRecord(cells);
    }
    out.write(line.toString().getBytes(UTF_8));
  }

  private static String cell(JsonNode value) {
    return value.isNumber() ? value.asString() : defused(Rows.text(value));
  }

  private static String defused(String text) {
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
  }
}
