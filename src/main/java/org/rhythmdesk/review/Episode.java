package org.rhythmdesk.review;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.ReviewedTimeline;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.timeline.TimelineDraft;
import org.rhythmdesk.review.triage.Priority;

/** An episode as it stood at one moment: the recording, its analysis and the decisions, by sub-episode's ordinal. */
public record Episode(
        EpisodeSummary summary,
        Recording recording,
        Analysis analysis,
        long analysisRevision,
        Corrections corrections,
        String note,
        Map<Integer, List<Decision>> decisions,
        Statements statements,
        ReviewedAnalysis reviewed) {

    /** Makes an episode without decisions on spans or statements. */
    public Episode(
            EpisodeSummary summary,
            Recording recording,
            Analysis analysis,
            long analysisRevision,
            Corrections corrections,
            String note,
            Map<Integer, List<Decision>> decisions) {
        this(
                summary,
                recording,
                analysis,
                analysisRevision,
                corrections,
                note,
                decisions,
                Statements.NONE,
                new ReviewedAnalysis(summary, analysis, decisions, List.of()));
    }

    public ReviewedTimeline timeline() {
        return reviewed.timeline();
    }

    /** Returns the outcome in one line, as it goes to the record. For an open episode that is what signing off all of it would say. */
    public String conclusion() {
        if (!summary.isSignedOff()) {
            return conclusionIfSigned(proposedVerdict(), List.of(new Span(0, summary.durationSeconds())));
        }
        return statements.signedConclusion().isEmpty() ? madeConclusion() : statements.signedConclusion();
    }

    /** Returns the line that signing off would record, with a verdict and after some stretches have been on screen. */
    public String conclusionIfSigned(@Nullable Verdict verdict, List<Span> seen) {
        if (!statements.ownConclusion().isEmpty()) {
            return statements.ownConclusion();
        }
        EpisodeSummary signed = summary.signedAs(verdict, verdict == Verdict.FALSE ? proposedCause() : null);
        List<SpanDecision> spans = Stream.concat(
                        reviewed.spanDecisions().stream(),
                        seen.stream().map(span -> SpanDecision.of(SpanDecision.Kind.SEEN, null, span)))
                .toList();
        return new Episode(
                        signed,
                        recording,
                        analysis,
                        analysisRevision,
                        corrections,
                        note,
                        decisions,
                        statements,
                        new ReviewedAnalysis(signed, analysis, decisions, spans))
                .madeConclusion();
    }

    /** Returns the line that the verdict and the findings give as they stand. */
    public String madeConclusion() {
        List<ReviewedFinding> findings = ReviewedFinding.of(this);
        return (summary.trigger() == null
                        ? ""
                        : summary.triggerTitle()
                                + (summary.verdict() == null
                                        ? ""
                                        : ": " + summary.verdict().title().toLowerCase(Locale.ROOT))
                                + (summary.cause() == null
                                        ? ""
                                        : " (" + summary.cause().title().toLowerCase(Locale.ROOT) + ")")
                                + ". ")
                + (!recording.hasTrace()
                        ? "No trace"
                        : findings.isEmpty()
                                ? "No finding"
                                : findings.stream()
                                        .map(ReviewedFinding::describe)
                                        .collect(Collectors.joining("; ")))
                + ".";
    }

    /** Whether a strip's label, or else what would be confirmed, cannot be true together with the rhythms under it. */
    public boolean disagrees(int ordinal) {
        return !timeline()
                .agrees(
                        labelOrSuggestion(ordinal),
                        analysis.subEpisodes().get(ordinal).span());
    }

    /** Whether a strip has a label that a reviewer's change to the timeline contradicts. One of the two must change before it is signed. */
    public boolean contradictsEdit(int ordinal) {
        return reviewed.isEdited(ordinal) && standing(ordinal).isPresent() && disagrees(ordinal);
    }

    public long id() {
        return summary.id();
    }

    public List<Decision> decisionsOn(int ordinal) {
        return decisions.getOrDefault(ordinal, List.of());
    }

    public Optional<Standing> standing(int ordinal) {
        return Standing.of(decisionsOn(ordinal));
    }

    /** The sub-episode's label if it has one, else its suggestion as the reviewed timeline leaves it. */
    public Label labelOrSuggestion(int ordinal) {
        return standing(ordinal).map(Standing::label).orElseGet(() -> reviewed.proposal(ordinal));
    }

    /** The episode as a reviewer sees it in blind mode, with nobody's decisions but their own. */
    public Episode seenBlindBy(String reviewer) {
        Map<Integer, List<Decision>> own = new HashMap<>();
        decisions.forEach((ordinal, all) -> own.put(
                ordinal,
                all.stream()
                        .filter(decision -> decision.origin().isReviewers()
                                && decision.reviewer().equals(reviewer))
                        .toList()));
        return new Episode(summary, recording, analysis, analysisRevision, corrections, note, own);
    }

    /**
     * Returns the verdict that signing off would record, or null if there is no trigger. A verdict that was given
     * stands. Otherwise it follows the opinion, unless the reviewer's labels contradict that. An uncertain alert is
     * indeterminate until a strip that bears on it has been decided on its own.
     */
    public @Nullable Verdict proposedVerdict() {
        Alert alert = analysis.alert();
        if (summary.verdict() != null || alert == null) {
            return summary.verdict();
        }
        Verdict ofSpans = verdictOfSpans(alert.trigger());
        if (ofSpans != null) {
            return ofSpans;
        }
        Set<Label> labels = EnumSet.noneOf(Label.class);
        Set<Label> suggested = EnumSet.noneOf(Label.class);
        for (int i = 0; i < analysis.subEpisodes().size(); i++) {
            labels.add(labelOrSuggestion(i));
            suggested.add(analysis.subEpisodes().get(i).suggestion().label());
        }
        Label proof = switch (alert.trigger()) {
            case AF -> Label.AF;
            case PAUSE -> Label.PAUSE;
            case TACHYCARDIA -> Label.TACHYCARDIA;
            case BRADYCARDIA, RATE_DROP, PATIENT -> null;
        };
        if (alert.opinion() == Opinion.UNCERTAIN && !decidesUncertainAlert(proof)) {
            return Verdict.INDETERMINATE;
        }
        if (proof != null && labels.contains(proof)) {
            return alert.opinion() == Opinion.LIKELY_FALSE && suggested.contains(proof) && !isDecided(proof)
                    ? Verdict.INDETERMINATE
                    : Verdict.TRUE;
        }
        if (proof != null && suggested.contains(proof)) {
            return labels.equals(Set.of(Label.NOISE)) ? Verdict.INDETERMINATE : Verdict.FALSE;
        }
        return switch (alert.opinion()) {
            case LIKELY_TRUE -> labels.equals(suggested) ? Verdict.TRUE : Verdict.INDETERMINATE;
            case LIKELY_FALSE -> Verdict.FALSE;
            case UNCERTAIN -> Verdict.INDETERMINATE;
        };
    }

    /**
     * Returns the labels that confirming would record, for those sub-episodes in a range that have no individual
     * decision.
     */
    public Map<Integer, Label> unconfirmed(int fromOrdinal, int toOrdinal) {
        Map<Integer, Label> labels = new TreeMap<>();
        for (int i = fromOrdinal; i < toOrdinal; i++) {
            if (standing(i)
                    .filter(found -> found.origin() == Origin.INDIVIDUAL || found.origin() == Origin.CONFLICT)
                    .isEmpty()) {
                labels.put(i, labelOrSuggestion(i));
            }
        }
        return labels;
    }

    /** The sub-episode that most needs a look: a conflict, else the gravest. */
    public int tellingOrdinal() {
        return IntStream.concat(
                        decisions.keySet().stream()
                                .mapToInt(ordinal -> ordinal)
                                .sorted()
                                .filter(this::isConflict),
                        new SubEpisodePriorities(this).gravestFirst())
                .findFirst()
                .orElse(0);
    }

    /**
     * Returns the arrhythmia that is suggested for a sub-episode whose label says otherwise and was not an individual
     * decision. In every other case it returns empty.
     */
    public Optional<Label> contestedBy(int ordinal) {
        Label suggested = analysis.subEpisodes().get(ordinal).suggestion().label();
        return standing(ordinal)
                .filter(found -> found.origin() != Origin.INDIVIDUAL
                        && found.label() != null
                        && found.label() != suggested
                        && Priority.of(suggested).isArrhythmia())
                .map(found -> suggested);
    }

    /** Returns the cause that is recorded, or else the one that a false verdict would take along; null if there is none. */
    public @Nullable Cause proposedCause() {
        Alert alert = analysis.alert();
        return summary.verdict() != null || alert == null ? summary.cause() : alert.cause();
    }

    public boolean isConflict(int ordinal) {
        return standing(ordinal)
                .filter(found -> found.origin() == Origin.CONFLICT)
                .isPresent();
    }

    private boolean isDecided(Label label) {
        return decisions.keySet().stream()
                .anyMatch(ordinal -> standing(ordinal).map(Standing::label).orElse(null) == label);
    }

    /** Whether a strip that is labelled or suggested as the trigger's rhythm was decided on its own, and not with its whole page. */
    private boolean decidesUncertainAlert(@Nullable Label proof) {
        return decisions.keySet().stream()
                .anyMatch(ordinal -> reviewed.deliberate(ordinal)
                        .filter(found -> found.label() == proof
                                || analysis.subEpisodes()
                                                .get(ordinal)
                                                .suggestion()
                                                .label()
                                        == proof)
                        .isPresent());
    }

    /** Returns the verdict that decisions on spans give: true if one confirms the trigger's rhythm, false if they have taken all of it away. */
    private @Nullable Verdict verdictOfSpans(Trigger trigger) {
        if (reviewed.spanDecisions().stream().allMatch(one -> one.rhythm() == null)) {
            return null;
        }
        List<ReviewedSpan> left = timeline().spans().stream()
                .filter(span -> span.shows(trigger) && span.stands())
                .toList();
        if (left.stream().anyMatch(ReviewedSpan::isDecided)) {
            return Verdict.TRUE;
        }
        // A fast or slow rate may go on under another rhythm's name.
        boolean gone = left.isEmpty()
                && reviewed.instances().stream()
                        .noneMatch(found -> found.id().equals(trigger.id())
                                || (trigger == Trigger.TACHYCARDIA
                                        && found.worst().priority().compareTo(Priority.TACHYCARDIA) <= 0));
        return gone && new TimelineDraft(analysis).timeline().spans().stream().anyMatch(span -> span.shows(trigger))
                ? Verdict.FALSE
                : null;
    }
}
