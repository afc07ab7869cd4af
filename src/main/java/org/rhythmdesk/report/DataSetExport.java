package org.rhythmdesk.report;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * The labelled episodes as a folder that {@code train atlas} reads back: two CSV tables, and a WFDB record for each
 * episode with its labels as rhythm annotations and its beats beside them.
 */
public final class DataSetExport {
    /** Leaves room for a suffix and an extension in the 255 bytes that a file's name may have. */
    private static final int LONGEST_NAME = 240;

    private final Path folder;
    private final boolean pseudonyms;
    private final Map<String, String> patients = new HashMap<>();
    private final Set<String> usedNames = new HashSet<>();
    private final List<List<String>> episodeLines = new ArrayList<>();
    private final List<List<String>> labelLines = new ArrayList<>();
    private final List<List<String>> annotatorLines = new ArrayList<>();
    private final Map<String, String> annotators = new HashMap<>();

    private DataSetExport(Path folder, boolean pseudonyms) {
        this.folder = folder;
        this.pseudonyms = pseudonyms;
    }

    /**
     * Returns the number of episodes. No field holds a patient's name or birth date, but an episode's ID is its file's name.
     *
     * @param pseudonyms also replaces patients' and episodes' IDs by numbers drawn for this export alone, and leaves out
     *     times, devices and reviewers
     */
    public static int write(Workspace workspace, Path folder, boolean pseudonyms, Progress progress)
            throws UserException {
        Map<Long, Set<Label>> ofEpisodes = workspace.subEpisodes().episodeLabels();
        List<Long> ids = workspace.subEpisodes().all().stream()
                .filter(row ->
                        row.label() != null || ofEpisodes.containsKey(row.key().episodeId()))
                .map(row -> row.key().episodeId())
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        if (ids.isEmpty()) {
            throw new UserException("No strip has a label yet, so there is no data set to export.");
        }
        if (pseudonyms) {
            // The order of import would give the numbers away.
            Collections.shuffle(ids, new SecureRandom());
        }
        WholeFile.writeFolder(folder, partial -> {
            new Pseudonyms(pseudonyms).record(workspace, "data set of " + ids.size() + " episodes");
            DataSetExport export = new DataSetExport(partial, pseudonyms);
            for (int i = 0; i < ids.size(); i++) {
                progress.report((double) i / ids.size(), (i + 1) + " of " + ids.size());
                export.add(workspace.episodes().load(ids.get(i)), ofEpisodes.getOrDefault(ids.get(i), Set.of()));
            }
            CsvFile.write(
                    partial.resolve("sub-episodes.csv"),
                    "episode,start_s,end_s,label,origin,reviewer",
                    csv -> export.labelLines.forEach(csv::writeRecord));
            CsvFile.write(
                    partial.resolve("annotators.csv"),
                    "episode,start_s,annotator,label,origin",
                    csv -> export.annotatorLines.forEach(csv::writeRecord));
            CsvFile.write(
                    partial.resolve("episodes.csv"),
                    "episode,patient,labels,trigger,alert,cause",
                    csv -> export.episodeLines.forEach(csv::writeRecord));
        });
        return ids.size();
    }

    private void add(Episode episode, Set<Label> ofEpisode) throws UserException {
        EpisodeSummary summary = episode.summary();
        String name = recordName(summary.name());
        String patient = summary.patientId() == null || !pseudonyms
                ? summary.patientId()
                : patients.computeIfAbsent(
                        summary.patientId(), id -> String.format(Locale.ROOT, "s%05d", patients.size() + 1));
        Set<Label> labels = EnumSet.noneOf(Label.class);
        List<Annotation> marks = new ArrayList<>();
        String previous = "";
        for (int ordinal = 0; ordinal < summary.subEpisodes(); ordinal++) {
            Span span = episode.analysis().subEpisodes().get(ordinal).span();
            Standing standing = episode.standing(ordinal).orElse(null);
            Label label = standing == null ? null : standing.label();
            String origin = standing == null ? "" : standing.origin().id();
            if (!previous.equals(label + origin)) {
                marks.add(new Annotation(span.startSeconds(), '+', rhythmCode(label)));
                if (!origin.isEmpty()) {
                    marks.add(new Annotation(span.startSeconds(), '"', "origin: " + origin));
                }
                previous = label + origin;
            }
            if (standing != null) {
                labelLines.add(List.of(
                        name,
                        CsvFile.seconds(span.startSeconds()),
                        CsvFile.seconds(span.endSeconds()),
                        label == null ? "" : label.id(),
                        origin,
                        pseudonyms || label == null ? "" : CsvFile.text(standing.reviewer())));
            }
            Optional.ofNullable(label).ifPresent(labels::add);
        }
        if (summary.labelled() < summary.subEpisodes()) {
            labels.addAll(ofEpisode);
        }
        addReviews(name, episode);
        if (labels.size() > 1) {
            labels.remove(Label.NORMAL);
        }
        EpisodeFacts facts = episode.recording().facts();
        Lead lead = episode.recording().lead();
        WfdbWriter.write(
                folder.resolve(name + ".hea"),
                List.of(lead),
                new EpisodeFacts(
                        patient,
                        null,
                        null,
                        pseudonyms ? null : facts.recordedAt(),
                        facts.trigger(),
                        facts.triggerSeconds(),
                        pseudonyms ? null : facts.device()),
                List.of());
        AnnotationFile.write(folder.resolve(name + ".atr"), marks, lead.rateHz());
        AnnotationFile.write(
                folder.resolve(name + ".qrs"),
                AnnotationFile.of(episode.analysis().beats()),
                lead.rateHz());
        episodeLines.add(List.of(
                name,
                CsvFile.text(patient),
                labels.stream().map(Label::id).collect(Collectors.joining("+")),
                facts.trigger() == null ? "" : facts.trigger().id(),
                summary.verdict() == null ? "" : summary.verdict().name().toLowerCase(Locale.ROOT),
                summary.cause() == null ? "" : summary.cause().id()));
    }

    /** Writes the confirmed rhythms as annotations, and notes each annotator's own labels. */
    private void addReviews(String name, Episode episode) throws UserException {
        new TreeMap<>(episode.decisions())
                .forEach((ordinal, decisions) -> decisions.forEach(decision -> annotatorLines.add(List.of(
                        name,
                        CsvFile.seconds(ordinal * Span.SUB_EPISODE_SECONDS),
                        pseudonyms
                                ? annotators.computeIfAbsent(
                                        decision.reviewer(), reviewer -> "a" + (annotators.size() + 1))
                                : CsvFile.text(decision.reviewer()),
                        decision.label().id(),
                        decision.origin().id()))));
        if (episode.timeline().spans().stream().anyMatch(span -> span.status() == ReviewedSpan.Status.CONFIRMED)) {
            AnnotationFile.write(
                    folder.resolve(name + ".rhy"),
                    episode.timeline().spans().stream()
                            .map(span -> new Annotation(
                                    span.span().startSeconds(),
                                    '+',
                                    span.status() == ReviewedSpan.Status.CONFIRMED
                                            ? "(" + span.rhythm().id()
                                            : rhythmCode(null)))
                            .toList(),
                    episode.recording().lead().rateHz());
        }
    }

    /** A name that WFDB allows, and that no file system takes for another's. */
    private String recordName(String episode) {
        String wanted = pseudonyms
                ? String.format(Locale.ROOT, "r%06d", usedNames.size() + 1)
                : episode.replaceAll("^-|[^A-Za-z0-9_-]", "_");
        wanted = wanted.substring(0, Math.min(wanted.length(), LONGEST_NAME));
        String name = wanted;
        for (int copy = 2; !usedNames.add(name.toLowerCase(Locale.ROOT)); copy++) {
            name = wanted + "_" + copy;
        }
        return name;
    }

    private static String rhythmCode(@Nullable Label label) {
        if (label == null) {
            return "(UNLABELLED";
        }
        return switch (label) {
            case NORMAL -> "(N";
            case PAUSE -> "(ASYS";
            case TACHYCARDIA -> "(TACHY";
            case AF -> "(AFIB";
            case NOISE -> "(NOISE";
        };
    }
}
