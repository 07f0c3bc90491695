package dev.obol.sink;

/**
 * An open destination for records, used by one thread at a time. Every method reports failure with
 * an {@code ObolException}.
 *
 * <p>After a crash, the records since the last {@link #commit} are published again with the same
 * ids. To hold each exactly once, a sink either stores by {@link SinkRecord#id}, or cuts itself
 * back to {@link SinkContext#position} when it is opened. One that can do neither says {@link
 * #sendsAtOnce}.
 */
public interface Sink extends AutoCloseable {
  /** Validates the record and sends it. It may stay in a buffer until {@link #commit}. */
  SinkReceipt publish(SinkRecord record);

  /** Throws if {@link #publish} would refuse the record. It has no side effects. */
  default void validate(SinkRecord record) {}

  /** Throws if the destination cannot take records now. */
  void checkHealth();

  /**
   * Makes what was published durable.
   *
   * @return the position to reopen at, or an empty string from a sink that stores by id
   */
  default String commit() {
    return "";
  }

  /**
   * Returns whether {@link #publish} delivers a record for good. A job then notes each one as it
   * goes, so that a retry or a crash repeats at most the record that was under way.
   */
  default boolean sendsAtOnce() {
    return false;
  }

  /** Releases the destination. Records that were not committed may be dropped. */
  @Override
  default void close() {}
}
