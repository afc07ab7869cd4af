package org.rhythmdesk.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.table.EpisodeNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/**
 * The labels of the recordings in a folder: {@code episodes.csv} and, if present, {@code sub-episodes.csv}, in the
 * folder or its parent.
 */
public final class LabelTables {
    private static final Map<String, Label> OTHER_SPELLINGS = Map.of(
            "afib",
            Label.AF,
            "atrialfibrillation",
            Label.AF,
            "tachy",
            Label.TACHYCARDIA,
            "asystole",
            Label.PAUSE,
            "noisy",
            Label.NOISE,
            "sinus",
            Label.NORMAL);

    /**
     * What {@code episodes.csv} says about an episode. Texts that it does not give are empty.
     *
     * @param trueAlert null unless it says whether the alert was true
     */
    public record Entry(
            String patient, Set<Label> labels, @Nullable Boolean trueAlert, String source, String sourceRecord) {
        static final Entry NONE = new Entry("", Set.of(), null, "", "");

        /** Some tables give an episode a row for each of its labels. */
        private Entry joined(Entry later) {
            Set<Label> all = EnumSet.noneOf(Label.class);
            all.addAll(labels);
            all.addAll(later.labels);
            return new Entry(patient, all, trueAlert == null ? later.trueAlert : trueAlert, source, sourceRecord);
        }
    }

    private record Stretch(Span span, Label label) {}

    private final Map<String, Entry> entries = new HashMap<>();
    private final Map<String, List<Stretch>> stretches = new HashMap<>();

    private LabelTables() {}

    public static LabelTables beside(Path folder) throws UserException {
        if (!Files.isDirectory(folder)) {
            throw new UserException(folder, "no such folder");
        }
        Optional<Path> episodes = find(folder, "episodes.csv");
        Optional<Path> subEpisodes = find(folder, "sub-episodes.csv");
        if (episodes.isEmpty() && subEpisodes.isEmpty()) {
            throw new UserException(folder, "there is no episodes.csv with labels in it or in its parent");
        }
        LabelTables tables = new LabelTables();
        if (episodes.isPresent()) {
            tables.readEpisodes(Table.read(
                    episodes.get(),
                    subEpisodes.isPresent() ? new String[] {"episode"} : new String[] {"episode", "labels"}));
        }
        if (subEpisodes.isPresent()) {
            tables.readSubEpisodes(Table.read(subEpisodes.get(), "episode", "start_s", "end_s", "label"));
        }
        return tables;
    }

    public static boolean existBeside(Path folder) {
        return Files.isDirectory(folder)
                && (find(folder, "episodes.csv").isPresent()
                        || find(folder, "sub-episodes.csv").isPresent());
    }

    public Entry entry(String episode) {
        return entries.getOrDefault(EpisodeNames.key(episode), Entry.NONE);
    }

    public boolean hasSubEpisodeLabels() {
        return !stretches.isEmpty();
    }

    /** The label of the rows that cover half of a sub-episode or more; null if it is unclear. */
    public @Nullable Label label(String episode, Span subEpisode) {
        Map<Label, Double> covered = new EnumMap<>(Label.class);
        stretches
                .getOrDefault(EpisodeNames.key(episode), List.of())
                .forEach(stretch -> covered.merge(stretch.label, stretch.span.overlapSeconds(subEpisode), Double::sum));
        return covered.entrySet().stream()
                .filter(cover -> cover.getValue() >= subEpisode.durationSeconds() / 2)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    public boolean hasSubEpisodeLabels(String episode) {
        return stretches.containsKey(EpisodeNames.key(episode));
    }

    private void readEpisodes(Table table) throws UserException {
        for (Table.Row row : table.rows()) {
            Set<Label> labels = EnumSet.noneOf(Label.class);
            for (String name : row.get("labels").split("[+,;|/]", -1)) {
                if (!name.isBlank()) {
                    labels.add(label(row, name));
                }
            }
            Boolean trueAlert = switch (FactFields.key(row.get("alert"))) {
                case "true", "yes", "1", "wahr", "vrai" -> Boolean.TRUE;
                case "false", "no", "0", "falsch", "faux" -> Boolean.FALSE;
                case "", "indeterminate", "na" -> null;
                default -> throw row.problem("the alert \"" + row.get("alert") + "\" is neither true nor false");
            };
            entries.merge(
                    EpisodeNames.key(row.get("episode")),
                    new Entry(row.get("patient"), labels, trueAlert, row.get("source"), row.get("record")),
                    Entry::joined);
        }
    }

    private void readSubEpisodes(Table table) throws UserException {
        for (Table.Row row : table.rows()) {
            if (!row.get("label").isEmpty()) {
                Span span = new Span(row.number("start_s"), row.number("end_s"));
                if (span.durationSeconds() <= 0) {
                    throw row.problem("end_s must be after start_s");
                }
                stretches
                        .computeIfAbsent(EpisodeNames.key(row.get("episode")), episode -> new ArrayList<>())
                        .add(new Stretch(span, label(row, row.get("label"))));
            }
        }
    }

    private static Label label(Table.Row row, String name) throws UserException {
        return Label.parse(FactFields.key(name))
                .or(() -> Optional.ofNullable(OTHER_SPELLINGS.get(FactFields.key(name))))
                .orElseThrow(() -> row.problem(
                        "\"" + name.strip() + "\" is no label; use normal, pause, tachycardia, af or noise"));
    }

    private static Optional<Path> find(Path folder, String name) {
        Path absolute = folder.toAbsolutePath().normalize();
        return FactsTable.inAnyCase(absolute, name)
                .or(() -> FactsTable.inAnyCase(absolute.resolve("..").normalize(), name));
    }
}
