package org.rhythmdesk.review.triage;

import org.rhythmdesk.review.plans.Precedence;

/**
 * Where a patient's plan has moved an episode to in the worklist, and why.
 *
 * @param group the group that it is listed in if its precedence is usual
 * @param rank the worklist's sort key, higher first
 */
public record WorklistPlace(Precedence precedence, Priority group, int rank, String reason) {
    /** Above every {@link Triage#urgency} that a plan can move, so that the moved episodes keep their own order. */
    private static final int ROOM = 10_000;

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
        return precedence == Precedence.USUAL ? group.title() : precedence.title() + " for the patient";
    }
}
