package org.rhythmdesk.review;

/**
 * The sentences that people have put into an episode's result. Each is empty until someone has.
 *
 * @param ownConclusion the reviewer's wording, in place of the line that RhythmDesk makes
 * @param signedConclusion the line as it was on screen at the last sign-off
 * @param interpretation the physician's, which comes and goes with the countersignature, as does the plan
 */
public record Statements(String ownConclusion, String signedConclusion, String interpretation, String plan) {
    public static final Statements NONE = new Statements("", "", "", "");
}
