package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.findings.Findings;
import org.rhythmdesk.analysis.findings.UsualBeat;
import org.rhythmdesk.analysis.opinions.Calibration;
import org.rhythmdesk.analysis.opinions.EpisodeEvidence;
import org.rhythmdesk.analysis.opinions.Opinions;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.analysis.suggestions.Suggestions;
import org.rhythmdesk.analysis.timeline.RhythmEvents;
import org.rhythmdesk.analysis.timeline.RhythmReader;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.task.UserException;

/**
 * The whole analysis, from a recording to an opinion. An analyzer is immutable and safe to share between threads.
 *
 * <pre>{@code Analysis analysis = Analyzer.standard().analyze(Recordings.read(path));}</pre>
 */
public final class Analyzer {
    /** Raised whenever the code, rather than a model, changes what an analysis says. */
    private static final int PIPELINE_VERSION = 3;

    private static final int MOST_ON_ONE_THREAD = 12;

    private final Atlas atlas;
    private final FeatureSet featureSet;
    private final String detectorName;
    private final @Nullable BeatDetector ownDetector;
    private final ClinicLimits limits;
    private final Sensitivity sensitivity;

    private Analyzer(
            Atlas atlas,
            FeatureSet featureSet,
            String detectorName,
            @Nullable BeatDetector ownDetector,
            ClinicLimits limits,
            Sensitivity sensitivity) {
        this.atlas = atlas;
        this.featureSet = featureSet;
        this.detectorName = detectorName;
        this.ownDetector = ownDetector;
        this.limits = limits;
        this.sensitivity = sensitivity;
    }

    /**
     * Returns an analyzer with the default atlas, detector, limits and sensitivity.
     *
     * @throws UserException if the default atlas is missing from the installation or damaged
     */
    public static Analyzer standard() throws UserException {
        return of(Atlas.named("default"));
    }

    /**
     * Returns an analyzer with the given atlas, the detector that it was trained with, and the default settings.
     *
     * @param atlas from {@link Atlas#named}
     * @throws UserException if the atlas needs features that only a later release computes
     */
    public static Analyzer of(Atlas atlas) throws UserException {
        FeatureSet features = FeatureSet.withId(atlas.featureSetId())
                .orElseThrow(() -> new UserException("The atlas uses the features \"" + atlas.featureSetId()
                        + "\", which this RhythmDesk lacks; update RhythmDesk"));
        return new Analyzer(atlas, features, Detectors.AUTO, null, ClinicLimits.DEFAULT, Sensitivity.BALANCED);
    }

    /**
     * Returns a copy that finds beats with a built-in detector or a model file.
     *
     * @param name one of {@link Detectors#NAMES}, or the path of an {@code .rdm} file. It is not checked until {@link
     *     #analyze} runs.
     */
    public Analyzer withDetector(String name) {
        return new Analyzer(atlas, featureSet, name, null, limits, sensitivity);
    }

    /**
     * Returns a copy that finds beats with the caller's own detector, which {@link #modelVersion} calls "custom".
     *
     * @param detector as for {@link #withDetector(String, BeatDetector)}
     */
    public Analyzer withDetector(BeatDetector detector) {
        return withDetector("custom", detector);
    }

    /**
     * Returns a copy that finds beats with the caller's own detector, in every kind of lead. The atlas was trained on
     * another detector's beats and confidences, so the published accuracy does not carry over.
     *
     * @param name what {@link #modelVersion} calls the detector; change it whenever the detector's results change
     * @param detector called by as many threads as call {@link #analyze}. Whatever it throws reaches that caller.
     */
    public Analyzer withDetector(String name, BeatDetector detector) {
        return new Analyzer(atlas, featureSet, name, Objects.requireNonNull(detector), limits, sensitivity);
    }

    /**
     * Returns a copy with other alert limits.
     *
     * @param other the limits, which move events and opinions but never the definitions of the five labels
     */
    public Analyzer withLimits(ClinicLimits other) {
        return new Analyzer(atlas, featureSet, detectorName, ownDetector, other, sensitivity);
    }

    /**
     * Returns a copy that suggests some labels more or less readily.
     *
     * @param other replaces the whole of this analyzer's sensitivity
     */
    public Analyzer withSensitivity(Sensitivity other) {
        return new Analyzer(atlas, featureSet, detectorName, ownDetector, limits, other);
    }

    /** Returns the atlas that this analyzer classifies with. */
    public Atlas atlas() {
        return atlas;
    }

    /**
     * Returns a text that names the atlas, the detector with its weights' checksum, and any settings that differ from the defaults. Compare it with
     * {@link Analysis#modelVersion} to tell whether an analysis is out of date; do not parse it.
     */
    public String modelVersion() {
        boolean usual = limits.equals(ClinicLimits.DEFAULT) && sensitivity.equals(Sensitivity.BALANCED);
        return "atlas " + atlas.version() + ", " + Detectors.withChecksums(detectorFor(Kind.ICM)) + ", pipeline "
                + PIPELINE_VERSION
                + (usual
                        ? ""
                        : ", settings "
                                + Integer.toHexString(
                                        (limits.toString() + new TreeMap<>(sensitivity.steps())).hashCode()));
    }

    /** Analyses a recording that has no corrections; see {@link #analyze(Recording, Corrections)}. */
    public Analysis analyze(Recording recording) throws UserException {
        return analyze(recording, Corrections.NONE);
    }

    /**
     * Analyses a recording. The result depends on its samples and, for the opinion, its trigger; the reference lead and
     * reference beats are never used. A flat or missing signal is no failure: it is reported as noise. If the detector
     * needs the neural engine and that cannot load, the vote finds the beats, and a warning says so.
     *
     * @param recording of any rate and length
     * @param corrections a reviewer's beats and noise marks, which are taken as given
     * @return an analysis with at least one sub-episode, unless the episode has no trace, and with an alert only if the recording has a trigger
     * @throws UserException if the detector is unknown, or its model cannot be loaded
     */
    public Analysis analyze(Recording recording, Corrections corrections) throws UserException {
        if (!recording.hasTrace() && recording.provenance() != null) {
            return RecoveredEpisodes.withoutTrace(recording, modelVersion());
        }
        List<String> warnings = new ArrayList<>(recording.warnings());
        EpisodeEvidence episode = evidence(recording, corrections, warnings);
        MeasuredLead measured = episode.measured();
        Trigger trigger = recording.facts().trigger();
        Provenance provenance = recording.provenance();
        Alert alert = trigger == null
                ? null
                : new Opinions(episode, Calibration.shipped())
                        .on(trigger, provenance != null && provenance.medium() == Provenance.Medium.PICTURE);
        return new Analysis(
                modelVersion(),
                measured.beats(),
                measured.noise(),
                namingSlowRates(episode.subEpisodes(), episode.events()),
                episode.events(),
                alert,
                warnings,
                measured.reading().pWaves(),
                episode.findings(),
                UsualBeat.of(measured),
                episode.timeline().spans());
    }

    /**
     * Takes every step before the opinion. It is no part of the public API; the opinions are calibrated through it.
     *
     * @param warnings gains what the user should be told
     */
    public EpisodeEvidence evidence(Recording recording, Corrections corrections, List<String> warnings)
            throws UserException {
        BeatDetector detector = detector(recording.kind(), warnings);
        Signals signals = Signals.measure(recording.lead(), corrections, detector, featureSet);
        String weights = Detectors.readerChecksum(detector);
        if (signals.measured().reading().hasWaves() && !atlas.suits(weights)) {
            warnings.add("The atlas was built on other detector weights than those in use (" + weights
                    + "), so its clusters may fit less well. Train it again, or use the default atlas.");
        }
        MeasuredLead measured = signals.measured();
        RhythmReader reader =
                new RhythmReader(measured, Math.min(limits.pauseSeconds(), ClinicLimits.DEFAULT.pauseSeconds()));
        Timeline read = reader.read();
        Suggestions suggestions = new Suggestions(atlas, sensitivity, featureSet, measured, read);
        List<Span> spans = Span.subEpisodes(recording.lead().durationSeconds());
        IntStream ordinals = IntStream.range(0, spans.size());
        List<SubEpisode> subEpisodes = (spans.size() > MOST_ON_ONE_THREAD ? ordinals.parallel() : ordinals)
                .mapToObj(i -> new SubEpisode(
                        spans.get(i),
                        signals.features().get(i),
                        suggestions.suggest(i, signals.features().get(i))))
                .toList();
        // The published atlas is blind to rate and to pauses, so it has no say in the timeline.
        Timeline timeline = atlas.isAsPublished() ? read : reader.agreeingWith(subEpisodes);
        warnings.addAll(signals.warnings());
        return new EpisodeEvidence(
                measured,
                timeline,
                subEpisodes,
                new RhythmEvents(measured, timeline, subEpisodes, limits).all(),
                new Findings(measured, timeline).all(),
                limits);
    }

    /** A slow rate has no label of its own, so each sub-episode that holds one says so. */
    private static List<SubEpisode> namingSlowRates(List<SubEpisode> subEpisodes, List<RhythmEvent> events) {
        List<SubEpisode> named = new ArrayList<>(subEpisodes);
        for (RhythmEvent event : events) {
            if (event.type() == RhythmEvent.Type.BRADYCARDIA) {
                Reason remark = Reason.Kind.EVENTS.of(event.describe()).at(List.of(event.span()));
                Span.subEpisodesTouching(event.span(), named.size()).forEach(i -> {
                    SubEpisode old = named.get(i);
                    named.set(
                            i,
                            new SubEpisode(
                                    old.span(), old.features(), old.suggestion().withRemark(remark)));
                });
            }
        }
        return named;
    }

    private BeatDetector detector(Kind kind, List<String> warnings) throws UserException {
        return ownDetector != null ? ownDetector : Detectors.namedOrVote(detectorFor(kind), kind, warnings::add);
    }

    private String detectorFor(Kind kind) {
        return ownDetector != null ? detectorName : Detectors.resolve(detectorName, kind, atlas);
    }
}
