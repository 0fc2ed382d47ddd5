package gkwjava.bridge;

import gkwjava.math.Blocks;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The columns that R sends, one after another: in a request's body, or in a file of native doubles
 * when they would not fit in the heap.
 */
final class RowTable implements AutoCloseable {
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(
          () ->
              ByteBuffer.allocateDirect(Double.BYTES * Blocks.SIZE).order(ByteOrder.nativeOrder()));

  private final Fields fields;
  private final double[] body;
  private final FileChannel file;
  private final long length;
  private final int count;
  private long taken;

  RowTable(Fields fields, double[] body) throws IOException {
    this.fields = fields;
    this.body = body;
    count = fields.integer("rows");
    if (count < 1) {
      throw new IllegalArgumentException("there are no rows");
    }
    String path = fields.text("file");
    file = path.isEmpty() ? null : FileChannel.open(Path.of(path));
    length = file == null ? body.length : file.size() / Double.BYTES;
  }

  /**
   * Returns the rows. Their columns are the lower limits, upper limits and weights, each if its
   * flag says so; then each part's design and offset. A negative width is that of an intercept
   * alone.
   */
  Rows rows(int partCount) {
    Column lower = takeIf(fields.flag("has_lower"), Column.ZEROS);
    Column upper = takeIf(fields.flag("has_upper"), lower);
    Column weights = takeIf(fields.flag("has_weights"), Column.ONES);
    double[] widths = fields.numbers("widths");
    double[] offsets = fields.numbers("has_offsets");
    if (widths.length != partCount || offsets.length != partCount) {
      throw new IllegalArgumentException("the request does not have " + partCount + " parts");
    }
    List<Rows.Part> parts = new ArrayList<>();
    for (int k = 0; k < partCount; k++) {
      List<Column> design = new ArrayList<>(widths[k] < 0 ? List.of(Column.ONES) : List.of());
      for (int j = 0; j < widths[k]; j++) {
        design.add(take());
      }
      parts.add(new Rows.Part(design, takeIf(offsets[k] != 0, Column.ZEROS)));
    }
    if (taken != length) {
      throw new IllegalArgumentException("the request's data does not match its columns");
    }
    return new Rows(count, lower, upper, weights, parts);
  }

  private Column takeIf(boolean present, Column otherwise) {
    return present ? take() : otherwise;
  }

  private Column take() {
    long start = taken;
    taken += count;
    if (taken > length) {
      throw new IllegalArgumentException("the request's data is cut short");
    }
    return file == null
        ? Column.of(body, (int) start)
        : (from, n, out) -> read(start + from, n, out);
  }

  private void read(long position, int n, double[] out) {
    ByteBuffer buffer = BUFFER.get().clear().limit(Double.BYTES * n);
    try {
      while (buffer.hasRemaining()) {
        if (file.read(buffer, Double.BYTES * position + buffer.position()) < 0) {
          throw new IOException("it is cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffer.flip().asDoubleBuffer().get(out, 0, n);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
