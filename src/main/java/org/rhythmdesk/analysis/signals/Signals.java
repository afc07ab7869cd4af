package org.rhythmdesk.analysis.signals;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Detection;
import org.rhythmdesk.detect.trace.TraceDetector;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.task.UserException;

/**
 * What is measured in a recording before any atlas judges it.
 *
 * @param features one row for each sub-episode
 */
public record Signals(MeasuredLead measured, List<float[]> features, List<String> warnings) {
    private static final double LOWEST_SURE_RATE_HZ = 60;

    /** A longer lead is not copied just to blank its flat stretches. */
    private static final int MOST_MASKED_SAMPLES = 40_000_000;

    /** The step into a stretch without signal can pass for a beat. */
    private static final double EDGE_SECONDS = 0.05;

    /** A type that a reviewer gave stays with a beat whose mark moves by up to this. */
    private static final double SAME_BEAT_SECONDS = 0.075;

    /**
     * The first steps' results.
     *
     * @param live the lead with its flat stretches blanked
     * @param declared what a reviewer or the detector called unreadable
     */
    private record Read(
            Lead live, TraceReading reading, NoiseMarks marks, List<Span> declared, List<String> warnings) {}

    /**
     * Finds the lead's faults, then its beats and waves, its noise, and the features of its sub-episodes.
     *
     * @throws UserException if the default detector's model cannot be loaded
     */
    public static Signals measure(Lead lead, Corrections corrections, BeatDetector detector, FeatureSet featureSet)
            throws UserException {
        Read read = read(lead, corrections, detector);
        NoiseDetector noiseDetector =
                featureSet.equals(FeatureSet.PAPER) ? NoiseDetector.PUBLISHED : NoiseDetector.STANDARD;
        SpanSet gated = SpanSet.of(
                detector.judgesQuality() ? List.of() : noiseDetector.find(read.live, read.reading.beats()),
                any -> true);
        MeasuredLead measured = new MeasuredLead(
                lead, read.reading, read.marks.all(gated, read.declared), read.marks.noSignal(read.declared), gated);
        return new Signals(measured, featureSet.of(measured), read.warnings);
    }

    /**
     * Returns the beats and waves that {@link #measure} finds, without the cost of its later steps.
     *
     * @param warnings hears what the user should be told
     */
    public static TraceReading reading(
            Lead lead, Corrections corrections, BeatDetector detector, Consumer<String> warnings) throws UserException {
        Read read = read(lead, corrections, detector);
        read.warnings.forEach(warnings);
        return read.reading;
    }

    /** Returns a detector's beats outside the lead's flat and missing stretches. No network reads their waves. */
    public static Beats timesAlone(Lead lead, BeatDetector detector, Consumer<String> warnings) {
        rateWarning(lead).ifPresent(warnings);
        List<NoiseSpan> faults = LeadFaults.find(lead);
        Detection detection = detector.examine(live(lead, faults));
        detection.warnings().forEach(warnings);
        SpanSet dead = SpanSet.of(faults, fault -> fault.cause().isDead());
        Beats found = detection.beats().within(new Span(0, lead.durationSeconds()));
        return found.keeping(i -> isOutside(dead, found.seconds()[i]));
    }

    private static Optional<String> rateWarning(Lead lead) {
        return lead.rateHz() < LOWEST_SURE_RATE_HZ
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "At %.4g Hz a QRS complex can fall between samples; beats may be missed",
                        lead.rateHz()))
                : Optional.empty();
    }

    private static Lead live(Lead lead, List<NoiseSpan> faults) {
        return lead.length() <= MOST_MASKED_SAMPLES ? LeadFaults.masked(lead, 0, faults) : lead;
    }

    private static boolean isOutside(SpanSet spans, double beatSeconds) {
        return spans.share(new Span(beatSeconds - EDGE_SECONDS, beatSeconds + EDGE_SECONDS)) < 0.25;
    }

    private static Read read(Lead lead, Corrections corrections, BeatDetector detector) throws UserException {
        List<String> warnings = new ArrayList<>();
        rateWarning(lead).ifPresent(warnings::add);
        List<NoiseSpan> faults = LeadFaults.find(lead);
        Lead live = live(lead, faults);
        List<Span> declared = new ArrayList<>(corrections.noise());
        TraceDetector reader = Detectors.readerFor(detector);
        Beats given = corrections.beats();
        if (given == null && !reader.equals(detector)) {
            Detection detection = detector.examine(live);
            declared.addAll(detection.unreadable());
            warnings.addAll(detection.warnings());
            given = detection.beats().within(new Span(0, lead.durationSeconds()));
        }
        TraceReading reading =
                given != null && detector.judgesQuality() ? TraceReading.ofTimesAlone(given) : reader.read(live, given);
        NoiseMarks marks = new NoiseMarks(lead, faults, reading);
        if (corrections.beats() == null) {
            reading = withoutBeatsIn(marks.withoutEcg(), reading);
        }
        return new Read(live, retyped(reading, corrections.retyped()), marks, declared, warnings);
    }

    private static TraceReading withoutBeatsIn(SpanSet spans, TraceReading reading) {
        return reading.with(reading.details().stream()
                .filter(beat -> isOutside(spans, beat.seconds()))
                .toList());
    }

    private static TraceReading retyped(TraceReading reading, Beats retyped) {
        return retyped.count() == 0
                ? reading
                : reading.with(reading.details().stream()
                        .map(beat -> {
                            int given = retyped.nearest(beat.seconds(), SAME_BEAT_SECONDS);
                            return given < 0 ? beat : beat.retyped(retyped.types()[given]);
                        })
                        .toList());
    }
}
