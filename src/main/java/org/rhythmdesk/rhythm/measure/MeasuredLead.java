package org.rhythmdesk.rhythm.measure;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/** A lead with all that was read in it, before any atlas or rule judges it. */
public final class MeasuredLead {
    /** Gaps from this length on are measured once and kept. */
    private static final double KEPT_GAP_SECONDS = 1.8;

    private static final double BEAT_REACH_SECONDS = 0.6;

    private static final int FEWEST_TO_JUDGE = 6;
    private static final double LEAST_CERTAIN_SHARE = 0.2;

    private final Lead lead;
    private final TraceReading reading;
    private final List<NoiseSpan> noise;
    private final SpanSet noSignal;
    private final SpanSet noisy;
    private final SpanSet gated;
    private final List<Gap> gaps;

    /**
     * @param noise everything that is shaded on screen, in order of time
     * @param noSignal where no rhythm can be read at all: the signal is lost, an ear lead holds no heartbeat, or a
     *     reviewer said so
     * @param gated where the CEEMD detector found noise
     */
    public MeasuredLead(Lead lead, TraceReading reading, List<NoiseSpan> noise, SpanSet noSignal, SpanSet gated) {
        this.lead = lead;
        this.reading = reading;
        this.noise = List.copyOf(noise);
        this.noSignal = noSignal;
        this.gated = gated;
        noisy = SpanSet.of(noise, span -> span.cause() == NoiseSpan.Cause.HIGH_FREQUENCY);
        gaps = findGaps(KEPT_GAP_SECONDS);
    }

    /** Makes a clean lead of which only the times of beats are known. */
    public static MeasuredLead ofTimesAlone(Lead lead, Beats beats) {
        SpanSet none = SpanSet.of(Stream.empty(), 0);
        return new MeasuredLead(lead, TraceReading.ofTimesAlone(beats), List.of(), none, none);
    }

    public Lead lead() {
        return lead;
    }

    public TraceReading reading() {
        return reading;
    }

    public Beats beats() {
        return reading.beats();
    }

    public List<NoiseSpan> noise() {
        return noise;
    }

    public SpanSet noSignal() {
        return noSignal;
    }

    /** Returns what is shaded as high-frequency noise. */
    public SpanSet noisy() {
        return noisy;
    }

    public SpanSet gated() {
        return gated;
    }

    public Span whole() {
        return new Span(0, lead.durationSeconds());
    }

    public Stretch stretch(Span span) {
        return new Stretch(this, span);
    }

    /** Returns a span with some seconds added on each side, as far as the lead goes. */
    public Stretch around(Span span, double seconds) {
        return stretch(new Span(
                Math.max(0, span.startSeconds() - seconds),
                Math.min(lead.durationSeconds(), span.endSeconds() + seconds)));
    }

    /** Returns the gaps of at least some length, in order of time. A loss of signal ends a gap. */
    public List<Gap> gaps(double leastSeconds) {
        return leastSeconds < KEPT_GAP_SECONDS
                ? findGaps(leastSeconds)
                : gaps.stream().filter(gap -> gap.seconds() >= leastSeconds).toList();
    }

    /** Returns the gaps of 1.8 s or more that overlap a span. */
    public List<Gap> gapsTouching(Span span) {
        int found = Collections.binarySearch(
                gaps,
                new Gap(new Span(0, span.startSeconds()), 0, 0, 0, 0),
                Comparator.comparingDouble(gap -> gap.span().endSeconds()));
        int first = Math.abs(found + 1);
        int end = first;
        while (end < gaps.size() && gaps.get(end).span().startSeconds() < span.endSeconds()) {
            end++;
        }
        return gaps.subList(first, end);
    }

    private List<Gap> findGaps(double leastSeconds) {
        // The gaps between deflections that are mostly doubtful or unlike each other are no pauses of the heart.
        boolean artefact = reading.hasWaves()
                && beats().count() >= FEWEST_TO_JUDGE
                && reading.details().stream().filter(ReadBeat::isCertain).count()
                        < LEAST_CERTAIN_SHARE * beats().count();
        return Silence.find(lead, beats(), noSignal, leastSeconds).stream()
                .map(silence -> {
                    Span inner = new Span(
                            silence.span().startSeconds() + BEAT_REACH_SECONDS,
                            silence.span().endSeconds() - BEAT_REACH_SECONDS);
                    return new Gap(
                            silence.span(),
                            artefact ? 1 : reading.hasWaves() ? silence.activity() : 0,
                            artefact
                                    ? 1
                                    : reading.track(TraceOutput.UNREADABLE)
                                            .within(inner)
                                            .mean(),
                            reading.track(TraceOutput.VENTRICULAR_FIBRILLATION)
                                    .within(inner)
                                    .mean(),
                            reading.track(TraceOutput.QRS).within(inner).quantile(1),
                            isCutShort(silence.span()));
                })
                .toList();
    }

    /** Whether a gap has no beat at one of its ends, because the recording or its signal ends there. */
    public boolean isCutShort(Span gap) {
        return beats().nearest(gap.startSeconds(), 1e-6) < 0 || beats().nearest(gap.endSeconds(), 1e-6) < 0;
    }
}
