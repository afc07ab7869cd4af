package org.rhythmdesk.review;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Transmission;

/** A reason for a person to look at a transmission and sign it. */
public record Attention(Kind kind, String text) {
    private static final Pattern ALERT =
            Pattern.compile("(?iu)alert|alarm|warn|urgent|replace|reset|\\b(?:RRT|ERI|EOS|EOL)\\b");

    /** In the order in which they are listed. */
    public enum Kind {
        BATTERY,
        BURDEN,
        EPISODES_NOT_SENT,
        NOTE
    }

    /**
     * Returns the reasons, of which a quiet transmission has none. A note is one unless the monitor's last transmission
     * had the same, as a portal's standing text does; an alert in any of its usual words always is.
     *
     * @param earlier the same monitor's last transmission before this one
     */
    public static List<Attention> of(
            Transmission.Status status, Transmission.@Nullable Status earlier, double burdenLimitPercent) {
        List<Attention> reasons = new ArrayList<>();
        Transmission.Battery battery = status.battery();
        if (battery != null && battery.isLow()) {
            reasons.add(
                    new Attention(Kind.BATTERY, "Battery: " + battery.title().toLowerCase(Locale.ROOT)));
        }
        Double burden = status.afBurdenPercent();
        if (burden != null && burden > burdenLimitPercent) {
            reasons.add(new Attention(
                    Kind.BURDEN,
                    "AF burden " + percent(burden) + ", over the limit of " + percent(burdenLimitPercent)));
        }
        for (Transmission.Counter counter : status.counters()) {
            int counted = counter.countedAfter(
                    earlier == null
                            ? null
                            : earlier.counters().stream()
                                    .filter(one -> one.type().equals(counter.type()))
                                    .findFirst()
                                    .orElse(null));
            if (counted > counter.sent()) {
                reasons.add(new Attention(
                        Kind.EPISODES_NOT_SENT,
                        counter.type() + ": " + counted + " counted, " + (counter.sent() == 0 ? "none" : counter.sent())
                                + " sent"));
            }
        }
        status.notes().stream()
                .filter(note -> ALERT.matcher(note).find()
                        || earlier == null
                        || !earlier.notes().contains(note))
                .forEach(note -> reasons.add(new Attention(Kind.NOTE, note)));
        return reasons;
    }

    /** Such as "37 %", without needless zeros. */
    public static String percent(double percent) {
        return BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString() + " %";
    }
}
