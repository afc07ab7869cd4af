package org.rhythmdesk.io.strip;

import java.util.List;

/**
 * Finds the rhythm strips of a cart's picture, whose leads' names cannot be read. A cart prints three rows of four
 * leads, or six of two, and below them up to three rows that each show one lead throughout.
 */
final class RhythmStrips {
    private static final double SHORTEST_SECONDS = 8;

    private RhythmStrips() {}

    /** Whether most rows of a picture change their beats' shape on the way, as a cart's do from lead to lead. */
    static boolean changeLeads(List<Strip> rows) {
        return rows.get(0).isPicture()
                && 2
                                * rows.stream()
                                        .filter(row -> !row.spikes().keepTheirShape())
                                        .count()
                        > rows.size();
    }

    /** @param rows simultaneous, from top to bottom */
    static List<Strip> among(List<Strip> rows) {
        int mixed = rows.size() > 6 ? 6 : 3;
        if (rows.size() <= mixed || rows.size() > mixed + 3 || !rows.stream().allMatch(rows.get(0)::sharesPageWith)) {
            return List.of();
        }
        double widest =
                rows.stream().mapToDouble(row -> row.curve().width()).max().orElse(0);
        List<Strip> alike = rows.subList(mixed, rows.size()).stream()
                .filter(row -> row.curve().width() > Math.max(0.9 * widest, SHORTEST_SECONDS * row.roughSecond())
                        && row.spikes().keepTheirShape())
                .toList();
        // Six rows may also be two leads each, of which the last two can look alike.
        return changeLeads(rows.subList(0, mixed)) && (rows.size() != 6 || alike.size() == 3) ? alike : List.of();
    }
}
