package org.rhythmdesk.review.triage;

import org.rhythmdesk.review.plans.Precedence;

/**
 * Where a patient's plan has moved an episode to in the worklist, and why.
 *
 * @param group the group that it is listed in if its precedence is usual
 * @param rank the worklist's sort key, higher first
 * @param masked whether the blind check has moved it, and it is shown without its opinion
 */
public record WorklistPlace(Precedence precedence, Priority group, int rank, String reason, boolean masked) {
    /** Above every {@link Triage#urgency} that a plan can move, so that the moved episodes keep their own order. */
    private static final int ROOM = 10_000;

    public WorklistPlace(Precedence precedence, Priority group, int rank, String reason) {
        this(precedence, group, rank, reason, false);
    }

    /** Returns the place of the blind check's alerts. Any of them may be a long pause, so they follow only the sustained runs. */
    public static WorklistPlace ofBlindCheck() {
        return new WorklistPlace(
                Precedence.USUAL,
                Priority.UNCERTAIN,
                usualRank(new Triage(Priority.SUSTAINED_RUN, 0, "")) - 1,
                "Drawn for the blind check",
                true);
    }

    /** Returns the sort key of an episode that no plan has moved. */
    public static int usualRank(Triage triage) {
        return ROOM * triage.urgency();
    }

    /**
     * Urgent episodes follow only ventricular fibrillation, sustained runs and long pauses. Routine ones follow those
     * that need a look. Neither precedence moves an episode the other way.
     */
    static WorklistPlace of(Triage triage, Precedence precedence, String reason) {
        int usual = usualRank(triage);
        int rank = switch (precedence) {
            case URGENT ->
                Math.max(usual, ROOM * (Triage.LONG_PAUSE_URGENCY - 1) + Math.min(ROOM - 1, triage.urgency()));
            case USUAL -> usual;
            case ROUTINE ->
                Math.min(usual, ROOM * (new Triage(Priority.UNCERTAIN, 0, "").urgency() - 1) + triage.urgency());
        };
        return new WorklistPlace(rank == usual ? Precedence.USUAL : precedence, triage.priority(), rank, reason);
    }

    /** Returns the heading that the episode is listed under. */
    public String heading() {
        return masked
                ? "Blind check"
                : precedence == Precedence.USUAL ? group.title() : precedence.title() + " for the patient";
    }
}
