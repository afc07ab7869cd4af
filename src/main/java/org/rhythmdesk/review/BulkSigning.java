package org.rhythmdesk.review;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.review.triage.Priority;

/** Adds what the review knows to the analysis's rule for what may be signed off with other episodes, unopened. */
public final class BulkSigning {
    /** A longer episode does not fit on a card. */
    public static final double LONGEST_SECONDS = 65;

    private BulkSigning() {}

    /**
     * What the rule looks at.
     *
     * @param undecidedAlert the alert, if there is one and nobody has given a verdict on it
     * @param disputed whether reviewers disagree on a strip, or a label contradicts an edit or covers a suggested arrhythmia
     */
    record Facts(
            boolean hasTrace,
            double durationSeconds,
            Priority priority,
            boolean sentBack,
            @Nullable Alert undecidedAlert,
            boolean disputed) {
        List<Obstacle> obstacles() {
            return Stream.of(Obstacle.values()).filter(this::stands).toList();
        }

        private boolean stands(Obstacle obstacle) {
            return switch (obstacle) {
                case NO_TRACE -> !hasTrace;
                case TOO_LONG -> durationSeconds > LONGEST_SECONDS;
                case TOO_GRAVE -> priority.compareTo(Priority.SUSTAINED_RUN) <= 0;
                case SENT_BACK -> sentBack;
                case NOT_PLAINLY_FALSE ->
                    undecidedAlert != null
                            && undecidedAlert.opinion() == Opinion.LIKELY_FALSE
                            && !undecidedAlert.dismissible();
                case DISPUTED -> disputed;
                // The analysis's own obstacles are in its alert, and a verdict answers them.
                default -> false;
            };
        }
    }

    /** Returns why an episode cannot be signed off with the patient's others, which may be nothing. */
    public static List<Obstacle> obstacles(Episode episode) {
        EpisodeSummary summary = episode.summary();
        return new Facts(
                        episode.recording().hasTrace(),
                        summary.durationSeconds(),
                        summary.priority(),
                        summary.signing().sentBack() != null,
                        summary.verdict() == null ? episode.analysis().alert() : null,
                        IntStream.range(0, summary.subEpisodes())
                                .anyMatch(i -> episode.isConflict(i)
                                        || episode.contradictsEdit(i)
                                        || episode.contestedBy(i).isPresent()))
                .obstacles();
    }
}
