package org.rhythmdesk.annotation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.table.EpisodeNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.task.UserException;

/** A clinic's table of labels: {@code episode} and {@code label}, and for a time span also {@code start_s} and {@code end_s}. */
public final class LabelImport {
    /** The target, in a mapping, of a name that stands for none of the five labels. */
    public static final String IGNORE = "ignore";

    /** These often last a few seconds, so they label a strip without filling it, and never every strip of their episode. */
    private static final Set<Label> BRIEF = Set.of(Label.PAUSE, Label.TACHYCARDIA);

    private static final String SETTING = "label-name.";

    private final Path file;
    private final List<Line> lines;

    private record Line(String episode, @Nullable Span span, List<String> names) {}

    /**
     * What importing would do.
     *
     * @param ofEpisodes the labels that the table gives to whole episodes
     * @param unknownEpisodes named in the table but not in the workspace
     * @param ambiguous sub-episodes left without a label, because the table gives them several
     * @param signedOff sub-episodes left as they are, because their episode is signed off
     */
    public record Plan(
            Map<SubEpisodeKey, Label> labels,
            Map<Long, Set<Label>> ofEpisodes,
            int unknownEpisodes,
            int ambiguous,
            int signedOff) {
        public String describe() {
            return labels.size() + " strips labelled"
                    + (ofEpisodes.isEmpty()
                            ? ""
                            : "; " + ofEpisodes.size() + " episodes keep their labels as their own")
                    + (ambiguous > 0 ? "; " + ambiguous + " left out, as the table gives them several labels" : "")
                    + (signedOff > 0 ? "; " + signedOff + " left out, as they are signed off" : "")
                    + (unknownEpisodes > 0
                            ? "; " + unknownEpisodes + " of the table's episodes are not in the workspace"
                            : "");
        }
    }

    private LabelImport(Path file, List<Line> lines) {
        this.file = file;
        this.lines = lines;
    }

    public static LabelImport read(Path file) throws UserException {
        Table table = Table.read(file, "episode");
        String column = table.has("label") ? "label" : "labels";
        boolean spans = table.has("start_s") && table.has("end_s");
        // In a table of whole episodes, which has a "labels" column, start_s without end_s only says where each episode
        // was cut from.
        if (!table.has(column) || (!spans && column.equals("label") && (table.has("start_s") || table.has("end_s")))) {
            throw new UserException(
                    file, "a label table has the columns episode and label, and for time spans both start_s and end_s");
        }
        List<Line> lines = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            Span span =
                    !spans || (row.get("start_s").isEmpty() && row.get("end_s").isEmpty())
                            ? null
                            : new Span(row.number("start_s"), row.number("end_s"));
            if (span != null && span.durationSeconds() <= 0) {
                throw row.problem("end_s must be after start_s");
            }
            lines.add(new Line(
                    row.get("episode"),
                    span,
                    Arrays.stream(row.get(column).split("[+|]"))
                            .map(LabelImport::key)
                            .filter(name -> !name.isEmpty())
                            .toList()));
        }
        return new LabelImport(file, lines);
    }

    /** How names are compared: without regard to case or to spaces around them. */
    public static String key(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }

    /** The table's label names, with the number of rows that use each. */
    public SortedMap<String, Long> names() {
        return lines.stream()
                .flatMap(line -> line.names.stream())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
    }

    /** Maps each name to a label's ID or to {@link #IGNORE}, if it was mapped before or is itself a label's ID. */
    public Map<String, String> knownMapping(Workspace workspace) throws UserException {
        Map<String, String> saved = workspace.settings().all();
        Map<String, String> mapping = new TreeMap<>();
        for (String name : names().keySet()) {
            Optional.ofNullable(saved.get(SETTING + name))
                    .or(() -> Label.parse(name).map(Label::id))
                    .ifPresent(target -> mapping.put(name, target));
        }
        return mapping;
    }

    /** Refuses a mapping that leaves a name out, and otherwise saves it for the next table. */
    public Plan plan(Workspace workspace, Map<String, String> mapping) throws UserException {
        List<String> unmapped = names().keySet().stream()
                .filter(name -> !mapping.containsKey(name))
                .toList();
        if (!unmapped.isEmpty()) {
            throw new UserException(
                    file,
                    "say what these names mean, each with --map NAME=LABEL or --map NAME=ignore: "
                            + String.join(", ", unmapped.subList(0, Math.min(20, unmapped.size()))));
        }
        workspace
                .settings()
                .put(
                        mapping.entrySet().stream()
                                .collect(Collectors.toMap(entry -> SETTING + entry.getKey(), Map.Entry::getValue)),
                        Arrays.stream(Label.values())
                                .collect(Collectors.toMap(label -> SETTING + label.id(), Label::id)));
        Map<String, List<SubEpisodeRow>> episodes =
                workspace.subEpisodes().all().stream().collect(Collectors.groupingBy(SubEpisodeRow::episode));
        Map<String, List<String>> inAnyCase =
                episodes.keySet().stream().collect(Collectors.groupingBy(EpisodeNames::key));
        Map<SubEpisodeKey, Label> labels = new LinkedHashMap<>();
        Map<Long, Set<Label>> ofEpisodes = new TreeMap<>();
        int unknown = 0;
        int ambiguous = 0;
        int signedOff = 0;
        for (var entry : lines.stream()
                .collect(Collectors.groupingBy(Line::episode, TreeMap::new, Collectors.toList()))
                .entrySet()) {
            List<String> alike =
                    inAnyCase.getOrDefault(EpisodeNames.key(entry.getKey().replaceFirst("^'", "")), List.of());
            List<SubEpisodeRow> rows =
                    episodes.getOrDefault(entry.getKey(), alike.size() == 1 ? episodes.get(alike.get(0)) : null);
            unknown += rows == null ? 1 : 0;
            Set<Label> ofEpisode = entry.getValue().stream()
                    .filter(line -> line.span == null)
                    .flatMap(line -> mapped(line, mapping).stream())
                    .collect(Collectors.toSet());
            if (rows != null && !ofEpisode.isEmpty() && !rows.get(0).signedOff()) {
                ofEpisodes.put(rows.get(0).key().episodeId(), ofEpisode);
            }
            for (SubEpisodeRow row : rows == null ? List.<SubEpisodeRow>of() : rows) {
                Set<Label> given = labelsOf(
                        row.span(),
                        entry.getValue(),
                        mapping,
                        ofEpisode.size() > 1
                                        || (rows != null && rows.size() > 1 && !Collections.disjoint(ofEpisode, BRIEF))
                                ? Set.of()
                                : ofEpisode);
                if (given.size() > 1) {
                    ambiguous++;
                } else if (!given.isEmpty() && row.signedOff()) {
                    signedOff++;
                } else {
                    given.forEach(label -> labels.put(row.key(), label));
                }
            }
        }
        return new Plan(labels, ofEpisodes, unknown, ambiguous, signedOff);
    }

    /**
     * Finds a sub-episode's label: the one whose spans cover most of it if they cover at least half, else a brief one
     * whose span has its middle there, and otherwise the one given.
     */
    private static Set<Label> labelsOf(
            Span subEpisode, List<Line> lines, Map<String, String> mapping, Set<Label> otherwise) {
        Map<Label, List<Span>> spans = new EnumMap<>(Label.class);
        Set<Label> brief = EnumSet.noneOf(Label.class);
        for (Line line : lines) {
            Span span = line.span;
            if (span != null && span.overlapSeconds(subEpisode) > 0) {
                for (Label label : mapped(line, mapping)) {
                    spans.computeIfAbsent(label, none -> new ArrayList<>()).add(span);
                    if (BRIEF.contains(label) && subEpisode.contains((span.startSeconds() + span.endSeconds()) / 2)) {
                        brief.add(label);
                    }
                }
            }
        }
        double most = spans.values().stream()
                .mapToDouble(own -> covered(subEpisode, own))
                .max()
                .orElse(0);
        if (most < subEpisode.durationSeconds() / 2 - 1e-9) {
            return brief.isEmpty() ? otherwise : brief;
        }
        return spans.keySet().stream()
                .filter(label -> covered(subEpisode, spans.getOrDefault(label, List.of())) >= most - 1e-9)
                .collect(Collectors.toSet());
    }

    private static List<Label> mapped(Line line, Map<String, String> mapping) {
        return line.names.stream()
                .flatMap(name -> Label.parse(mapping.getOrDefault(name, IGNORE)).stream())
                .toList();
    }

    /** Spans that overlap each other count once. */
    private static double covered(Span subEpisode, List<Span> spans) {
        double seconds = 0;
        double reached = subEpisode.startSeconds();
        for (Span span : spans.stream()
                .sorted(Comparator.comparingDouble(Span::startSeconds))
                .toList()) {
            seconds += span.overlapSeconds(new Span(reached, subEpisode.endSeconds()));
            reached = Math.max(reached, span.endSeconds());
        }
        return seconds;
    }
}
