package org.rhythmdesk.review.store.upkeep;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * What restoring a backup would do.
 *
 * @param lastChange the time of the backup's last change, or null if it has none
 * @param episodes how many episodes the workspace would hold afterwards
 * @param lostEpisodes how many of today's episodes the backup lacks
 * @param laterChanges how many changes each reviewer has made since the backup's last, imports aside
 * @param erased how many of the backup's episodes have been erased since, and would stay so
 */
public record RestorePreview(
        @Nullable Instant lastChange,
        int episodes,
        int lostEpisodes,
        SortedMap<String, Integer> laterChanges,
        int erased) {

    static RestorePreview of(Handle backup, Handle workspace, int erased) {
        long last = Erasures.lastChange(backup);
        Set<String> kept = Erasures.fingerprints(backup);
        SortedMap<String, Integer> changes = new TreeMap<>();
        workspace
                .select(
                        "SELECT reviewer, count(*) FROM audit WHERE changed_at > ? AND action NOT IN ('Import', 'Export', 'Report', 'Back up', 'Rewrite files', 'Restore', 'Move', 'Set up team', 'Delete patient', 'Delete episode') GROUP BY reviewer",
                        last)
                .map((row, context) -> Map.entry(row.getString(1), row.getInt(2)))
                .forEach(entry -> changes.put(entry.getKey(), entry.getValue()));
        int lost = (int) Erasures.fingerprints(workspace).stream()
                .filter(fingerprint -> !kept.contains(fingerprint))
                .count();
        return new RestorePreview(last == 0 ? null : Instant.ofEpochMilli(last), kept.size(), lost, changes, erased);
    }

    /** A sentence a line, for whoever must say yes or no. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        lines.add("The backup holds " + count(episodes, "episode")
                + (lastChange == null
                        ? "."
                        : ", as of "
                                + DateTimeFormatter.ofPattern("d MMM uuuu HH:mm", Locale.ENGLISH)
                                        .format(lastChange.atZone(ZoneId.systemDefault()))
                                + "."));
        lines.add(
                lostEpisodes == 0
                        ? "No episode would go."
                        : count(lostEpisodes, "episode") + " that it lacks would go.");
        lines.add(
                laterChanges.isEmpty()
                        ? "No later change would be undone."
                        : "Later changes would be undone: "
                                + laterChanges.entrySet().stream()
                                        .map(entry -> entry.getValue() + " by " + entry.getKey())
                                        .collect(Collectors.joining(", "))
                                + ".");
        if (erased > 0) {
            lines.add(count(erased, "episode") + " deleted since would stay deleted.");
        }
        lines.add("The audit trail keeps all its rows, and open windows are told.");
        return lines;
    }

    private static String count(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
