package dev.obol.sink;

import dev.obol.guard.internal.PersonalData;

/**
 * Replaces personal data in records on their way to a sink, when {@code OBOL_REDACT} asks for it.
 */
record RedactingSink(Sink sink, String kind, PersonalData personalData) implements Sink {
  @Override
  public SinkReceipt publish(SinkRecord record) {
    return sink.publish(personalData.outbound(kind + " sink", pass -> redacted(record, pass)));
  }

  @Override
  public void validate(SinkRecord record) {
    sink.validate(redacted(record, personalData.begin()));
  }

  @Override
  public void checkHealth() {
    sink.checkHealth();
  }

  @Override
  public String commit() {
    return sink.commit();
  }

  @Override
  public boolean sendsAtOnce() {
    return sink.sendsAtOnce();
  }

  @Override
  public void close() {
    sink.close();
  }

  private static SinkRecord redacted(SinkRecord record, PersonalData.Pass pass) {
    return new SinkRecord(
        record.id(),
        record.schemaId(),
        pass.apply(record.sourceUrl()),
        pass.apply(record.data()),
        record.metadata());
  }
}
