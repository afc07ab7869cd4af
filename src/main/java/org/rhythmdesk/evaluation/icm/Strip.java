package org.rhythmdesk.evaluation.icm;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.LorenzPlot;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * A sub-episode as the paper's classifiers see it.
 *
 * @param samples in the monitor's band and rate, in units of the episode's typical beat height
 * @param histogram the paper's Lorenz histogram
 * @param features those of {@link ChallengeFeatures}
 */
record Strip(String patient, Label label, float[] samples, float[] histogram, double[] features) {
    static final int SAMPLES = (int) (Span.SUB_EPISODE_SECONDS * MonitorBand.RATE_HZ);

    /** Each sub-episode of a folder, once for each label of its episode. */
    static List<Strip> inheriting(Path folder, Consumer<UserException> refused, Progress progress)
            throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        return read(
                folder, tables, (name, span) -> new TreeSet<>(tables.entry(name).labels()), refused, progress);
    }

    /** The sub-episodes that have a label of their own, without the episodes whose pauses were constructed. */
    static List<Strip> labelled(Path folder, Consumer<UserException> refused, Progress progress) throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        return read(
                folder,
                tables,
                (name, span) -> tables.entry(name).source().startsWith("spliced")
                        ? List.of()
                        : Stream.ofNullable(tables.label(name, span)).toList(),
                refused,
                progress);
    }

    private static List<Strip> read(
            Path folder,
            LabelTables tables,
            BiFunction<String, Span, Collection<Label>> labels,
            Consumer<UserException> refused,
            Progress progress)
            throws UserException {
        List<Strip> strips = Batch.collect(
                        Listing.of(List.of(folder)).recordings(),
                        file -> {
                            Recording recording = Recordings.read(file, ReadOptions.DEFAULT);
                            String patient = tables.entry(recording.name()).patient();
                            return of(
                                    recording.lead(),
                                    patient.isEmpty() ? recording.name() : patient,
                                    span -> labels.apply(recording.name(), span));
                        },
                        refused,
                        progress)
                .stream()
                .flatMap(List::stream)
                .toList();
        if (strips.isEmpty()) {
            throw new UserException(
                    folder,
                    "none of its sub-episodes has a label; it needs episodes.csv and sub-episodes.csv beside it");
        }
        return strips;
    }

    private static List<Strip> of(Lead lead, String patient, Function<Span, Collection<Label>> labels) {
        Vote.Result vote = new Vote().count(lead);
        float[] band = MonitorBand.of(lead);
        double height = MonitorBand.typicalHeight(band, lead.calibrated());
        List<Strip> strips = new ArrayList<>();
        for (Span span : Span.subEpisodes(lead.durationSeconds())) {
            int from = Math.min(band.length, (int) Math.round(span.startSeconds() * MonitorBand.RATE_HZ));
            float[] samples = Arrays.copyOfRange(band, from, from + SAMPLES);
            for (int i = 0; i < SAMPLES; i++) {
                samples[i] = height > 0 && Float.isFinite(samples[i]) ? (float) (samples[i] / height) : 0;
            }
            float[] histogram = LorenzPlot.of(vote.beats().within(span)).histogram();
            double[] features = ChallengeFeatures.of(samples, span, vote);
            labels.apply(span).forEach(label -> strips.add(new Strip(patient, label, samples, histogram, features)));
        }
        return strips;
    }
}
