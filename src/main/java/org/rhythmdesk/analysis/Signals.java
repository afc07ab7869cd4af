package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Detection;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.features.FeatureSet;

/**
 * What is measured in a recording before any atlas judges it.
 *
 * @param noise in order of time
 * @param unreadable where no rhythm can be read, whatever the atlas makes of it: the lead is dead, an ear lead holds no
 *     heartbeat, or a reviewer said so
 * @param features one row for each sub-episode
 */
public record Signals(
        Lead lead,
        Beats beats,
        List<NoiseSpan> noise,
        SpanSet unreadable,
        List<float[]> features,
        List<String> warnings) {
    private static final double LOWEST_SURE_RATE_HZ = 60;

    /** A longer lead is not copied just to blank its flat stretches. */
    private static final int MOST_MASKED_SAMPLES = 40_000_000;

    /** The step into a dead stretch can pass for a beat. */
    private static final double DEAD_EDGE_SECONDS = 0.05;

    /** Finds the lead's faults, the beats, the noise and then the features. */
    public static Signals measure(Lead lead, Corrections corrections, BeatDetector detector, FeatureSet featureSet) {
        List<String> warnings = new ArrayList<>();
        if (lead.rateHz() < LOWEST_SURE_RATE_HZ) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "At %.4g Hz a QRS complex can fall between samples; beats may be missed",
                    lead.rateHz()));
        }
        List<NoiseSpan> noise = new ArrayList<>(LeadFaults.find(lead));
        Lead live = lead.length() <= MOST_MASKED_SAMPLES ? LeadFaults.masked(lead, 0, noise) : lead;
        List<Span> declared = new ArrayList<>(corrections.noise());
        Beats beats = corrections.beats();
        if (beats == null) {
            Detection detection = detector.examine(live);
            declared.addAll(detection.unreadable());
            warnings.addAll(detection.warnings());
            Beats found = detection.beats();
            SpanSet dead = SpanSet.of(noise, span -> span.cause().isDead());
            beats = found.keeping(i ->
                    dead.share(new Span(found.seconds()[i] - DEAD_EDGE_SECONDS, found.seconds()[i] + DEAD_EDGE_SECONDS))
                            < 0.25);
        }
        SpanSet unreadable =
                SpanSet.of(Stream.concat(SpanSet.unreadable(noise).spans().stream(), declared.stream()), 0);
        // To the features, a stretch that was declared unreadable is as good as missing.
        List<float[]> features = featureSet.of(
                lead,
                beats,
                Stream.concat(
                                noise.stream(),
                                declared.stream().map(span -> new NoiseSpan(span, NoiseSpan.Cause.MISSING)))
                        .toList());
        NoiseDetector noiseDetector =
                featureSet.equals(FeatureSet.PAPER) ? NoiseDetector.PUBLISHED : NoiseDetector.STANDARD;
        List<NoiseSpan> highFrequencyNoise = detector.judgesQuality() ? List.of() : noiseDetector.find(live, beats);
        SpanSet faults = SpanSet.unreadable(noise);
        SpanSet.of(Stream.concat(highFrequencyNoise.stream().map(NoiseSpan::span), declared.stream()), 0)
                .spans()
                .stream()
                .flatMap(span -> faults.outside(span).stream())
                .forEach(span -> noise.add(new NoiseSpan(span, NoiseSpan.Cause.HIGH_FREQUENCY)));
        noise.sort(Comparator.comparingDouble(span -> span.span().startSeconds()));
        return new Signals(lead, beats, noise, unreadable, features, warnings);
    }

    public SpanSet highFrequencyNoise() {
        return SpanSet.of(noise, span -> span.cause() == NoiseSpan.Cause.HIGH_FREQUENCY);
    }
}
