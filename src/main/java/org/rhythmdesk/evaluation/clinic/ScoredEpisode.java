package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * An analysis beside what is known to be true.
 *
 * @param labels one for each sub-episode, null where it is unclear
 */
public record ScoredEpisode(
        String name, String patient, LabelTables.Entry entry, List<@Nullable Label> labels, Analysis analysis) {
    /** Analyses each recording in a folder that has label tables beside it. */
    public static List<ScoredEpisode> inFolder(
            Path folder, ReadOptions options, Analyzer analyzer, Consumer<UserException> refused, Progress progress)
            throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        return Batch.collect(
                Listing.of(List.of(folder)).recordings(),
                file -> {
                    Recording recording = Recordings.read(file, options);
                    LabelTables.Entry entry = tables.entry(recording.name());
                    List<@Nullable Label> labels = new ArrayList<>();
                    for (Span span : Span.subEpisodes(recording.lead().durationSeconds())) {
                        labels.add(
                                tables.hasSubEpisodeLabels()
                                        ? tables.label(recording.name(), span)
                                        : entry.labels().size() == 1
                                                ? entry.labels().iterator().next()
                                                : null);
                    }
                    String patient = entry.patient().isEmpty()
                            ? Objects.requireNonNullElse(recording.facts().patientId(), recording.name())
                            : entry.patient();
                    return new ScoredEpisode(recording.name(), patient, entry, labels, analyzer.analyze(recording));
                },
                refused,
                progress);
    }

    /** Whether its pause was constructed. Such episodes are scored apart. */
    boolean isSpliced() {
        return entry.source().startsWith("spliced");
    }

    /** Gives each labelled sub-episode's reference label and analysis. */
    void forEachLabelled(BiConsumer<Label, SubEpisode> action) {
        for (int i = 0; i < labels.size(); i++) {
            Label label = labels.get(i);
            if (label != null) {
                action.accept(label, analysis.subEpisodes().get(i));
            }
        }
    }

    static Confusion confusion(List<ScoredEpisode> episodes, Predicate<Suggestion> counted) {
        Confusion confusion = new Confusion();
        episodes.forEach(episode -> episode.forEachLabelled((label, subEpisode) ->
                confusion.add(label, subEpisode.suggestion().label(), counted.test(subEpisode.suggestion()) ? 1 : 0)));
        return confusion;
    }

    static Confusion confusion(List<ScoredEpisode> episodes) {
        return confusion(episodes, suggestion -> true);
    }
}
