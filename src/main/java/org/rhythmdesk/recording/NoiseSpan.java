package org.rhythmdesk.recording;

import java.util.Locale;

/** A stretch in which the lead cannot be trusted. */
public record NoiseSpan(Span span, Cause cause) {
    /** What is wrong with the lead. */
    public enum Cause {
        HIGH_FREQUENCY,
        CLIPPED,
        FLAT,
        MISSING;

        /** The name in JSON. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        /** Whether the stretch holds no signal at all, so that the lack of beats there says nothing. */
        public boolean isDead() {
            return this == FLAT || this == MISSING;
        }
    }
}
