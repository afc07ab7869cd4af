package org.rhythmdesk.ui.review.bulk;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Verdict;

/**
 * One thing on a shelf: a stretch of an episode, with the tick that includes it when several are decided together.
 *
 * @param outcome what deciding will record, or why it cannot be ticked
 * @param verdict the one that signing off will record
 */
public record Card(
        Episode episode,
        Span span,
        String title,
        String remark,
        String outcome,
        @Nullable Verdict verdict,
        boolean tickable,
        boolean ticked) {
    /** Returns the card of a whole episode. */
    static Card of(
            Episode episode,
            String title,
            String outcome,
            @Nullable Verdict verdict,
            boolean tickable,
            boolean ticked) {
        return new Card(
                episode,
                new Span(0, episode.summary().durationSeconds()),
                title,
                episode.summary().headline(),
                outcome,
                verdict,
                tickable,
                ticked);
    }

    Card toggled() {
        return new Card(episode, span, title, remark, outcome, verdict, tickable, !ticked);
    }

    /** Whether both show the same thing as it stood at the same moment, ticked or not. */
    boolean showsSameAs(Card other) {
        return episode.summary().equals(other.episode.summary()) && span.equals(other.span);
    }
}
