package org.rhythmdesk.dsp;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** The filters that ECG viewers usually offer. They shift no wave in time, and no analysis uses them. */
public enum DisplayFilter {
    BASELINE("baseline 0.5 Hz"),
    MAINS("mains 50/60 Hz"),
    MUSCLE("muscle 35 Hz");

    private static final double BASELINE_HZ = 0.5;
    private static final double MUSCLE_HZ = 35;
    /** The filters settle within this much signal on each side. */
    private static final double MARGIN_SECONDS = 6;

    private final String title;

    DisplayFilter(String title) {
        this.title = title;
    }

    /**
     * A filtered piece of a lead.
     *
     * @param startSeconds where its first sample lies in the whole lead
     */
    public record Piece(Lead lead, double startSeconds) {}

    public String title() {
        return title;
    }

    /** Returns words that name the filters, to follow the speed and gain; nothing if there are none. */
    public static String caption(Set<DisplayFilter> filters) {
        return filters.isEmpty()
                ? ""
                : filters.stream()
                        .sorted()
                        .map(DisplayFilter::title)
                        .collect(Collectors.joining(", ", " · filtered: ", ""));
    }

    /** Filters at least a span of a lead. Gaps stay gaps. Without filters, the piece is the whole lead itself. */
    public static Piece apply(Set<DisplayFilter> filters, Lead lead, Span span) {
        if (filters.isEmpty()) {
            return new Piece(lead, 0);
        }
        Span read = new Span(span.startSeconds() - MARGIN_SECONDS, span.endSeconds() + MARGIN_SECONDS);
        float[] raw = lead.slice(read).millivolts();
        float[] samples = Gaps.bridged(raw.clone());
        for (DisplayFilter filter : new TreeSet<>(filters)) {
            samples = filter.run(samples, lead.rateHz());
        }
        for (int i = 0; i < raw.length; i++) {
            samples[i] = Float.isNaN(raw[i]) ? Float.NaN : samples[i];
        }
        return new Piece(lead.withMillivolts(samples), lead.indexAt(read.startSeconds()) / lead.rateHz());
    }

    private float[] run(float[] samples, double rateHz) {
        return switch (this) {
            case BASELINE -> Butterworth.highPass(2, rateHz, BASELINE_HZ).zeroPhase(samples);
            case MAINS -> MainsHum.less(samples, MainsHum.in(BASELINE.run(samples, rateHz), rateHz));
            case MUSCLE ->
                MUSCLE_HZ < 0.45 * rateHz
                        ? Butterworth.lowPass(2, rateHz, MUSCLE_HZ).zeroPhase(samples)
                        : samples;
        };
    }
}
