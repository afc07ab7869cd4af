package org.rhythmdesk.training.atlas;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.atlas.AtlasBuilder;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;

/**
 * Trains an atlas on a folder of recordings and the label tables beside it.
 *
 * @param episodeLabelsOnly whether to ignore the sub-episode labels, so that each sub-episode inherits its episode's
 * @param alteredCopies how many altered copies of each labelled episode also teach the projection
 * @param more the folder of further sets to learn from, such as {@code resting}; or null
 * @param counted picks the patients who are counted in the clusters. The others only teach the projection. The networks
 *     read their own training patients better than anyone else, so counting those makes clusters look too pure.
 */
public record AtlasTraining(
        FeatureSet featureSet,
        String detectorName,
        ReadOptions reading,
        boolean episodeLabelsOnly,
        NoiseBank noises,
        int alteredCopies,
        @Nullable Path more,
        Predicate<String> counted,
        long seed) {
    /** How many altered copies of each episode the default atlas learned from. */
    public static final int USUAL_COPIES = 3;

    private static final int SIMULATED_MINUTES_PER_COPY = 100;
    private static final int HOSTS_DRAWN = 3;
    /** This share of the copies is also taught by the times of its beats alone, which is all that an ear lead gives. */
    private static final double TIMES_ALONE_SHARE = 0.15;

    /** A recording that cannot be read is reported, and the rest are used. */
    public Atlas train(Path folder, Consumer<UserException> refused, Progress progress) throws UserException {
        return new AtlasBuilder(featureSet.id(), detectorName, null, seed, null)
                .readBy(Detectors.readerChecksum(Detectors.named(detectorName, reading.kind())))
                .build(
                        examples(folder, refused, progress.stage(0, 0.7)).stream()
                                .map(example -> counted.test(example.patient())
                                        ? example
                                        : new Example(example.features(), example.labels(), example.patient(), true))
                                .toList(),
                        progress.stage(0.7, 1));
    }

    /** The real sub-episodes, each episode's followed by its altered copies, and then simulated ones. */
    public List<Example> examples(Path folder, Consumer<UserException> refused, Progress progress)
            throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        BeatDetector detector = Detectors.named(detectorName, reading.kind());
        List<Example> examples = new ArrayList<>();
        List<Path> files = Listing.of(List.of(folder)).recordings();
        Batch.collect(files, file -> ofFile(file, files, tables, detector), refused, progress.stage(0, 0.85))
                .forEach(examples::addAll);
        if (examples.stream().allMatch(example -> example.labels().isEmpty())) {
            throw new UserException(
                    folder, "none of its recordings has a label; the episode column must hold their file names");
        }
        if (more != null && !isPaper()) {
            examples.addAll(new MoreExamples(more, detector, featureSet).read(refused, progress.stage(0.85, 0.95)));
        }
        int minutes = isPaper() ? 0 : SIMULATED_MINUTES_PER_COPY * alteredCopies;
        Batch.collect(
                        IntStream.range(0, minutes).boxed().toList(),
                        minute -> {
                            LabelledLead simulated = LabelledLead.simulated(
                                    new Random(new SplittableRandom(seed + 1000L * minute).nextLong()));
                            return examples(simulated, measure(simulated, detector), "simulated " + minute, true);
                        },
                        refused,
                        progress.stage(0.95, 1))
                .forEach(examples::addAll);
        return examples;
    }

    private List<Example> ofFile(Path file, List<Path> all, LabelTables tables, BeatDetector detector)
            throws UserException {
        Recording recording = Recordings.read(file, reading);
        LabelTables.Entry entry = tables.entry(recording.name());
        String patient = !entry.patient().isEmpty()
                ? entry.patient()
                : Objects.requireNonNullElse(recording.facts().patientId(), recording.name());
        LabelledLead labelled = labelled(recording, tables);
        if (labelled.labels().stream().allMatch(Set::isEmpty)) {
            return List.of();
        }
        Signals signals = measure(labelled, detector);
        List<Example> examples = new ArrayList<>(examples(labelled, signals, patient, false));
        Random random = new Random(new SplittableRandom(seed + recording.name().hashCode()).nextLong());
        for (int copy = 0; !isPaper() && copy < alteredCopies; copy++) {
            LabelledLead altered = Alterations.of(labelled, signals.measured().beats(), noises, random);
            Signals read = measure(altered, detector);
            examples.addAll(examples(altered, read, patient, true));
            if (random.nextDouble() < TIMES_ALONE_SHARE
                    && altered.labels().stream().noneMatch(labels -> labels.contains(Label.NOISE))
                    && read.measured().beats().count() > 0) {
                MeasuredLead times = MeasuredLead.ofTimesAlone(
                        altered.lead(), read.measured().beats());
                examples.addAll(examples(altered, new Signals(times, featureSet.of(times), List.of()), patient, true));
            }
            if (labelled.isAll(Label.TACHYCARDIA)) {
                float[] fast = MonitorBand.of(labelled.lead());
                for (LabelledLead host : hosts(all, tables, random)) {
                    LabelledLead spliced = Onsets.spliced(host, fast, random);
                    examples.addAll(examples(spliced, measure(spliced, detector), patient, true));
                }
            }
        }
        return examples;
    }

    private LabelledLead labelled(Recording recording, LabelTables tables) {
        return new LabelledLead(
                recording.lead(),
                Span.subEpisodes(recording.lead().durationSeconds()).stream()
                        .map(span -> {
                            if (episodeLabelsOnly || !tables.hasSubEpisodeLabels(recording.name())) {
                                return inherited(tables.entry(recording.name()).labels());
                            }
                            Label label = tables.label(recording.name(), span);
                            return label == null ? Set.<Label>of() : Set.of(label);
                        })
                        .toList());
    }

    /** Those of a few recordings, drawn at random, that are normal or AF throughout. */
    private List<LabelledLead> hosts(List<Path> files, LabelTables tables, Random random) {
        List<LabelledLead> hosts = new ArrayList<>();
        for (int draw = 0; draw < HOSTS_DRAWN; draw++) {
            try {
                hosts.add(labelled(Recordings.read(files.get(random.nextInt(files.size())), reading), tables));
            } catch (UserException reportedInItsOwnTurn) {
                continue;
            }
        }
        return hosts.stream()
                .filter(host -> host.isAll(Label.NORMAL) || host.isAll(Label.AF))
                .toList();
    }

    /** A pause lasts seconds, so an episode that is labelled only pause is mostly something else. */
    private Set<Label> inherited(Set<Label> labels) {
        return !isPaper() && labels.equals(Set.of(Label.PAUSE)) ? Set.of(Label.PAUSE, Label.NORMAL) : labels;
    }

    /** The paper's noise step removes a noisy sub-episode from training. */
    private List<Example> examples(LabelledLead labelled, Signals signals, String patient, boolean simulated) {
        List<Span> spans = labelled.spans();
        SpanSet noise = signals.measured().gated();
        return IntStream.range(0, spans.size())
                .filter(i ->
                        !labelled.labels().get(i).isEmpty() && !(isPaper() && noise.overlapSeconds(spans.get(i)) > 0))
                .mapToObj(i ->
                        new Example(signals.features().get(i), labelled.labels().get(i), patient, simulated))
                .toList();
    }

    private Signals measure(LabelledLead labelled, BeatDetector detector) throws UserException {
        return Signals.measure(labelled.lead(), Corrections.NONE, detector, featureSet);
    }

    private boolean isPaper() {
        return featureSet.equals(FeatureSet.PAPER);
    }
}
