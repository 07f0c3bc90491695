package dev.obol.job;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.internal.Threads;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** A cron expression in a time zone. Immutable. */
public final class Schedule {
  private static final Duration LONGEST_NAP = Duration.ofSeconds(30);
  private static final Map<String, String> NICKNAMES =
      Map.of(
          "@hourly", "0 * * * *",
          "@daily", "0 0 * * *",
          "@midnight", "0 0 * * *",
          "@weekly", "0 0 * * 0",
          "@monthly", "0 0 1 * *",
          "@yearly", "0 0 1 1 *",
          "@annually", "0 0 1 1 *");

  private final String expression;
  private final ZoneId zone;
  private final ExecutionTime times;
  private final boolean everyHour;

  private Schedule(String expression, ZoneId zone, ExecutionTime times, boolean everyHour) {
    this.everyHour = everyHour;
    this.expression = expression;
    this.zone = zone;
    this.times = times;
  }

  /**
   * Parses a schedule, or throws {@code invalid_argument}.
   *
   * @param cron five fields as in crontab, six with seconds first, or a name such as {@code @daily}
   * @param timeZone such as {@code Europe/Paris} or {@code UTC}
   */
  public static Schedule of(String cron, String timeZone) {
    String text = cron.strip().replaceAll("\\s+", " ");
    String fields = NICKNAMES.getOrDefault(text.toLowerCase(Locale.ROOT), text);
    String[] each = fields.split(" ", -1);
    CronType type = each.length == 6 ? CronType.SPRING53 : CronType.UNIX;
    try {
      CronParser parser = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(type));
      ExecutionTime times = ExecutionTime.forCron(parser.parse(fields));
      String hours = each[each.length == 6 ? 2 : 1];
      Schedule schedule = new Schedule(text, zone(timeZone), times, hours.equals("*"));
      schedule.nextAfter(Instant.now());
      return schedule;
    } catch (IllegalArgumentException e) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(text, 80) + "\" is not a cron expression: " + e.getMessage(),
          "Write minute, hour, day, month and weekday, such as \"30 6 * * MON-FRI\".");
    }
  }

  /**
   * Returns the first due time that is later than {@code moment}. A time that the clocks skip is
   * due when they jump, unless the schedule runs in every hour anyway.
   */
  public Instant nextAfter(Instant moment) {
    Instant next = nextOnTheClock(moment);
    for (ZoneOffsetTransition jump = zone.getRules().nextTransition(moment);
        jump != null && jump.getInstant().isBefore(next);
        jump = zone.getRules().nextTransition(jump.getInstant())) {
      if (!everyHour && skipsADueTime(jump)) {
        return jump.getInstant();
      }
    }
    return next;
  }

  private boolean skipsADueTime(ZoneOffsetTransition jump) {
    return jump.isGap()
        && times
            .nextExecution(jump.getDateTimeBefore().minusSeconds(1).atZone(ZoneOffset.UTC))
            .filter(due -> due.toLocalDateTime().isBefore(jump.getDateTimeAfter()))
            .isPresent();
  }

  private Instant nextOnTheClock(Instant moment) {
    return times
        .nextExecution(moment.truncatedTo(ChronoUnit.SECONDS).atZone(zone))
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "The schedule \"" + expression + "\" never comes due.", "Check its date."))
        .toInstant();
  }

  /**
   * Calls {@code action} with each due time until this thread is interrupted, and then throws
   * {@code cancelled}. Times that pass while the action runs are left out. A {@code busy} or {@code
   * storage} failure, as while a broker is away, is logged, and any other is thrown.
   */
  public void run(Consumer<Instant> action) {
    while (true) {
      Instant due = nextAfter(Instant.now());
      // Short naps, since the clock may be set and the machine may sleep.
      for (Instant now = Instant.now(); now.isBefore(due); now = Instant.now()) {
        Duration left = Duration.between(now, due);
        Threads.sleep(left.compareTo(LONGEST_NAP) < 0 ? left : LONGEST_NAP);
      }
      try {
        action.accept(due);
      } catch (ObolException e) {
        if (e.code() != ErrorCode.BUSY && e.code() != ErrorCode.STORAGE) {
          throw e;
        }
        LoggerFactory.getLogger(Schedule.class)
            .warn("The run of {} is left out: {}", due, e.getMessage());
      }
      Threads.checkCancelled();
    }
  }

  @Override
  public String toString() {
    return expression + " (" + zone + ")";
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name.strip());
    } catch (DateTimeException e) {
      throw ObolException.invalid(
          "There is no time zone \"" + Spelling.shorten(name, 60) + "\".",
          "Did you mean "
              + Spelling.nearest(name, ZoneId.getAvailableZoneIds()).orElse("UTC")
              + "?");
    }
  }
}
