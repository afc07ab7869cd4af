package org.rhythmdesk.recording;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A time as a file gave it.
 *
 * @param written the wall-clock time
 * @param offset from UTC, or null if the file gave none. None is ever assumed.
 */
public record Moment(LocalDateTime written, @Nullable ZoneOffset offset) {
    private static final long QUARTER_HOUR_SECONDS = 900;
    private static final Duration WIDEST_OFFSETS = Duration.ofHours(26);

    /** Reads what {@link #toString} wrote. */
    public static Moment parse(String text) {
        if (text.matches(".*T.*[Z+-].*")) {
            OffsetDateTime zoned = OffsetDateTime.parse(text);
            return new Moment(zoned.toLocalDateTime(), zoned.getOffset());
        }
        return new Moment(LocalDateTime.parse(text), null);
    }

    /** Returns the instant, which is known only with an offset. */
    public Optional<Instant> instant() {
        return Optional.ofNullable(offset).map(written::toInstant);
    }

    /** Returns what a clock in some zone showed, or the time as written if it has no offset. */
    public LocalDateTime in(ZoneId zone) {
        return instant().map(instant -> LocalDateTime.ofInstant(instant, zone)).orElse(written);
    }

    /** Returns it in UTC with a {@code Z}, as {@code 2026-12-21T02:41:00Z}, or as written if it has no offset. */
    public String exported() {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(in(ZoneOffset.UTC)) + (offset == null ? "" : "Z");
    }

    /**
     * Returns true if two times can be the same. If only one has an offset, the other may have been written in any zone.
     *
     * @param play how far apart they may lie; under 7 minutes
     */
    public boolean canBe(Moment other, Duration play) {
        boolean alike = (offset == null) == (other.offset == null);
        Duration apart = alike
                ? Duration.between(in(ZoneOffset.UTC), other.in(ZoneOffset.UTC)).abs()
                : Duration.between(written, other.written).abs();
        long rest = apart.toSeconds() % QUARTER_HOUR_SECONDS;
        return apart.compareTo(play) <= 0
                || !alike
                        && apart.compareTo(WIDEST_OFFSETS) <= 0
                        && Math.min(rest, QUARTER_HOUR_SECONDS - rest) <= play.toSeconds();
    }

    /** Returns it in ISO 8601, with its offset if it has one. */
    @Override
    public String toString() {
        return written + (offset == null ? "" : offset.toString());
    }
}
