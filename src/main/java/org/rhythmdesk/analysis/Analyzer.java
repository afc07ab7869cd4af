package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Placement;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.UserException;

/**
 * The whole analysis, from a recording to an opinion. An analyzer is immutable and safe to share between threads.
 *
 * <pre>{@code Analysis analysis = Analyzer.standard().analyze(Recordings.read(path));}</pre>
 */
public final class Analyzer {
    /** Raised whenever the code, rather than a model, changes what an analysis says. */
    private static final int PIPELINE_VERSION = 1;

    private final Atlas atlas;
    private final FeatureSet featureSet;
    private final String detectorName;
    private final ClinicLimits limits;
    private final Sensitivity sensitivity;

    private Analyzer(
            Atlas atlas, FeatureSet featureSet, String detectorName, ClinicLimits limits, Sensitivity sensitivity) {
        this.atlas = atlas;
        this.featureSet = featureSet;
        this.detectorName = detectorName;
        this.limits = limits;
        this.sensitivity = sensitivity;
    }

    /** With the default atlas and detector. */
    public static Analyzer standard() throws UserException {
        return of(Atlas.named("default"));
    }

    /** With an atlas, and the detector that it was trained with. */
    public static Analyzer of(Atlas atlas) throws UserException {
        FeatureSet features = FeatureSet.withId(atlas.featureSetId())
                .orElseThrow(() -> new UserException("The atlas uses the features \"" + atlas.featureSetId()
                        + "\", which this RhythmDesk lacks; update RhythmDesk"));
        return new Analyzer(atlas, features, Detectors.AUTO, ClinicLimits.DEFAULT, Sensitivity.BALANCED);
    }

    /** With one of {@link Detectors#NAMES}, or the path of a model file. */
    public Analyzer withDetector(String name) {
        return new Analyzer(atlas, featureSet, name, limits, sensitivity);
    }

    public Analyzer withLimits(ClinicLimits other) {
        return new Analyzer(atlas, featureSet, detectorName, other, sensitivity);
    }

    public Analyzer withSensitivity(Sensitivity other) {
        return new Analyzer(atlas, featureSet, detectorName, limits, other);
    }

    public Atlas atlas() {
        return atlas;
    }

    /** Names the atlas, the detector and any settings that differ from the defaults. */
    public String modelVersion() {
        boolean usual = limits.equals(ClinicLimits.DEFAULT) && sensitivity.equals(Sensitivity.BALANCED);
        return "atlas " + atlas.version() + ", " + detectorFor(Kind.ICM) + ", pipeline " + PIPELINE_VERSION
                + (usual
                        ? ""
                        : ", settings "
                                + Integer.toHexString(
                                        (limits.toString() + new TreeMap<>(sensitivity.steps())).hashCode()));
    }

    public Analysis analyze(Recording recording) throws UserException {
        return analyze(recording, Corrections.NONE);
    }

    /**
     * Uses the samples, and for the opinion the trigger; never the reference lead or beats.
     *
     * @throws UserException if the detector's model cannot be loaded
     */
    public Analysis analyze(Recording recording, Corrections corrections) throws UserException {
        List<String> warnings = new ArrayList<>(recording.warnings());
        Signals signals =
                Signals.measure(recording.lead(), corrections, detector(recording.kind(), warnings), featureSet);
        List<Placement> placements =
                signals.features().stream().map(atlas::place).toList();
        Rhythm rhythm = new Rhythm(signals, placements);
        List<SubEpisode> subEpisodes = new Suggestions(atlas, sensitivity, rhythm).all();
        List<RhythmEvent> events = new RhythmEvents(rhythm, subEpisodes, limits).all();
        Trigger trigger = recording.facts().trigger();
        Alert alert = trigger == null ? null : new Opinions(rhythm, subEpisodes, events, limits).on(trigger);
        warnings.addAll(signals.warnings());
        return new Analysis(
                modelVersion(),
                signals.beats(),
                shown(signals.noise(), events, corrections),
                subEpisodes,
                events,
                alert,
                warnings);
    }

    /** Flutter and fibrillation open the noise gate too, and must not be shaded as noise unless a reviewer says so. */
    private static List<NoiseSpan> shown(List<NoiseSpan> noise, List<RhythmEvent> events, Corrections corrections) {
        SpanSet marked = SpanSet.of(corrections.noise().stream(), 0);
        SpanSet waves = SpanSet.of(
                events.stream()
                        .filter(event -> event.type() == RhythmEvent.Type.TACHYCARDIA && event.rateBpm() == 0)
                        .flatMap(event -> marked.outside(event.span()).stream()),
                0);
        return noise.stream()
                .flatMap(found -> found.cause() != NoiseSpan.Cause.HIGH_FREQUENCY
                        ? Stream.of(found)
                        : waves.outside(found.span()).stream().map(span -> new NoiseSpan(span, found.cause())))
                .toList();
    }

    private BeatDetector detector(Kind kind, List<String> warnings) throws UserException {
        try {
            return Detectors.named(detectorFor(kind), kind);
        } catch (EngineUnavailableException e) {
            warnings.add(e.getMessage() + ". The beats were found by the vote instead.");
            return new Vote();
        }
    }

    private String detectorFor(Kind kind) {
        return Detectors.resolve(detectorName, kind, atlas);
    }
}
