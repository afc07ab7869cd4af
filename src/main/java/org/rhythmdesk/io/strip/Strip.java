package org.rhythmdesk.io.strip;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;

/**
 * A row of ECG, or one lead's share of a row, with all that its page says about it.
 *
 * @param lead the name printed at its start, or null
 * @param preamble the lines of text between the row before and this one
 */
record Strip(
        Sheet sheet,
        Row row,
        @Nullable String lead,
        @Nullable Pulse pulse,
        StatedScale stated,
        @Nullable TimeLabels times,
        @Nullable Caption caption,
        List<String> preamble) {
    Curve curve() {
        return row.curve();
    }

    boolean isPicture() {
        return sheet.medium() == Provenance.Medium.PICTURE;
    }

    /** The left edge of its paper, or else of the page. */
    double edge() {
        Paper paper = row.paper();
        return paper == null ? 0 : paper.left();
    }

    boolean isLabelledLaterThan(Strip other) {
        return times != null && other.times != null && times.seconds() > other.times.seconds();
    }

    boolean sharesPageWith(Strip other) {
        return sheet.page() == other.sheet.page();
    }

    boolean sharesPaperWith(Strip other) {
        return sharesPageWith(other) && Objects.equals(row.paper(), other.row.paper());
    }

    /** The printed length of a second, roughly, for judging a layout before the scale is settled. */
    double roughSecond() {
        try {
            return Scale.of(this, PaperSettings.NONE).second();
        } catch (DoubtException unknown) {
            return 25;
        }
    }

    Spikes spikes() {
        return new Spikes(curve(), curve().left(), roughSecond());
    }

    Strip asLead(String name, Curve share) {
        return new Strip(
                sheet,
                new Row(share, row.level(), row.paper(), row.marks()),
                name,
                pulse,
                stated,
                times,
                caption,
                preamble);
    }
}
