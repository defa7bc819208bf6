package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNegative;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.alarm.AlarmRunner;
import io.github.watermarks.internal.replica.LoggedAlarm;
import io.github.watermarks.internal.replica.LoggedAlarms;
import io.github.watermarks.internal.replica.Replicas;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * What {@link Watermarks#alarmPerKey} runs, for an adapter to a stream engine that keeps the keys
 * in a log of its own. Applications want {@code alarmPerKey} instead.
 *
 * <p>One replica holds the time that the keys of a partition share, and no {@link Key}. The adapter
 * logs each change of a key as it would for a {@link WindowReplica}, and runs a key on once the
 * {@link #reach} is at its deadline. All bytes keep their meaning in every later release. It is not
 * thread-safe.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.5.0
 */
public final class AlarmReplica<T, R> {

  private final LoggedAlarms<T, R> alarms;

  private AlarmReplica(LoggedAlarms<T, R> alarms) {
    this.alarms = alarms;
  }

  /**
   * Makes a replica whose time has not begun.
   *
   * @param statistic what to compute, over windows that follow no clock
   * @param alarm when to fire; its scheduler is not used
   * @param retiringAfter as in {@link KeyedAlarm#retiringAfter}; a century or more is never
   * @param time an element's time, for a statistic that has no timestamps
   * @param encode the engine's way to write an element, for a type that has no codec
   * @param decode its way to read one
   * @param codecs for mapped values of a reduction that have no built-in one
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the replica
   * @throws IllegalArgumentException if a window follows a clock
   */
  public static <T, R> AlarmReplica<T, R> of(
      WindowStatistic<? super T, ? extends R> statistic,
      Alarm<? super R> alarm,
      Duration retiringAfter,
      Function<? super T, Instant> time,
      Function<? super T, byte[]> encode,
      Function<byte[], ? extends T> decode,
      Codec<?>... codecs) {
    Window<T> holdingNothing =
        Window.<T>eventTime(Duration.ofMinutes(1), time)
            .onIgnored((T element) -> {})
            .where((T element) -> false);
    return new AlarmReplica<>(
        new LoggedAlarms<T, R>(
            Replicas.planOf(WindowStatistic.<T, R>computationOf(statistic)),
            WindowStatistic.<T, T>computationOf(
                    Watermarks.<T>max(holdingNothing, Comparator.comparing(time)))
                .plan(),
            notNull(alarm, "alarm").described().rule(),
            AlarmRunner.retirement(positive(retiringAfter, "retiringAfter")),
            Replicas.<T>withElements(Codec.unwrap(codecs), encode, decode),
            decode));
  }

  /**
   * Makes an empty key.
   *
   * @param id tells it from the others, as a hash code does, and is the same each time
   * @return the key
   */
  public Key<T, R> key(int id) {
    return new Key<>(new LoggedAlarm<>(alarms, id));
  }

  /**
   * Tells how far time has moved. It falls back when an element ends a silence.
   *
   * @return a number to compare with {@link Key#deadline}
   */
  public long reach() {
    return alarms.time().reach();
  }

  /**
   * Counts a time in which the source was asked and gave nothing. The next element ends that
   * silence.
   *
   * @param silence how much more has passed; not negative
   */
  public void pass(Duration silence) {
    alarms.time().pass(NANOSECONDS.convert(notNegative(silence, "silence")));
  }

  /**
   * Tells whether time has moved so far since the last {@link #snapshot} that another should be
   * logged.
   *
   * @return whether one is due
   */
  public boolean isSnapshotDue() {
    return alarms.time().hasMoved();
  }

  /**
   * Saves the time that the keys share.
   *
   * @return a few hundred bytes
   */
  public byte[] snapshot() {
    return alarms.save();
  }

  /**
   * Goes on from a snapshot, before any key has been used.
   *
   * @param snapshot what {@link #snapshot} gave
   * @return whether keys still have the deadlines that they had, which a change of the rule's waits
   *     undoes
   * @throws IllegalArgumentException if it cannot be read
   */
  public boolean restore(byte[] snapshot) {
    return alarms.load(notNull(snapshot, "snapshot"));
  }

  /**
   * The window and alarm of one key. A <em>change</em> is a call of {@link #store}, {@link #runOn}
   * or {@link #retire}. One that throws has its events and its receipt too, since the key may have
   * moved on before that.
   *
   * @param <T> the type of element
   * @param <R> the type of result
   */
  public static final class Key<T, R> {

    private final LoggedAlarm<T, R> alarm;

    private Key(LoggedAlarm<T, R> alarm) {
      this.alarm = alarm;
    }

    /**
     * Adds an element.
     *
     * @param element the element
     */
    public void store(T element) {
      alarm.store(notNull(element, "element"));
    }

    /** Moves on to the replica's {@linkplain AlarmReplica#reach reach}. */
    public void runOn() {
      alarm.runOn();
    }

    /**
     * Clears the key if it is firing, and empties it.
     *
     * @param at the date of that event, unless the key's own time is later
     */
    public void retire(Instant at) {
      alarm.retire(notNull(at, "at"));
    }

    /**
     * Gives what the last change emitted.
     *
     * @return the events, in order
     */
    public List<AlarmEvent<R>> events() {
      return alarm.events();
    }

    /**
     * Tells whether there is anything to keep.
     *
     * @return false before the first element that is taken, and once it has retired
     */
    public boolean exists() {
      return alarm.exists();
    }

    /**
     * Tells the alarm's state.
     *
     * @return whether it is firing
     */
    public boolean isFiring() {
      return alarm.isFiring();
    }

    /**
     * Like {@link WindowReplica#ignoredLast}.
     *
     * @return whether the last change had an element that a window ignored
     */
    public boolean ignoredLast() {
      return alarm.ignoredLast();
    }

    /**
     * Tells when the key has to be run on.
     *
     * @return a reach that is not negative, or {@code Long.MAX_VALUE} for never
     */
    public long deadline() {
      return alarm.deadline();
    }

    /**
     * Tells what the last change did, for a key that exists.
     *
     * @return the bytes for {@link #replay}
     */
    public byte[] receipt() {
      return alarm.receipt();
    }

    /**
     * Repeats a change, with no events.
     *
     * @param element the bytes of its element, if it had one
     * @param receipt what {@link #receipt} gave for it
     * @throws IllegalArgumentException if the receipt is not one of this statistic
     */
    public void replay(byte[] element, byte[] receipt) {
      alarm.replay(notNull(element, "element"), notNull(receipt, "receipt"));
    }

    /**
     * Saves the key.
     *
     * @return the snapshot
     * @throws IllegalArgumentException if a type has no codec
     */
    public byte[] snapshot() {
      return alarm.snapshot();
    }

    /**
     * Goes on from a snapshot, which may be of another rule.
     *
     * @param snapshot that of the same statistic and window
     * @throws IllegalArgumentException if it cannot be restored; the key then stays as it was
     */
    public void restore(byte[] snapshot) {
      alarm.restore(notNull(snapshot, "snapshot"));
    }

    /**
     * Saves one of the key's events, so that it can be sent again. A value with no codec is left
     * out.
     *
     * @param event the event
     * @return its bytes
     */
    public byte[] write(AlarmEvent<R> event) {
      return alarm.write(notNull(event, "event"));
    }

    /**
     * Reads an event back. The key's present result stands in for a value that was left out.
     *
     * @param event what {@link #write} gave
     * @return the event
     * @throws IllegalArgumentException if it cannot be read
     */
    public AlarmEvent<R> read(byte[] event) {
      return alarm.read(notNull(event, "event"));
    }
  }
}
