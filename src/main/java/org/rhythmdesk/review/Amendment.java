package org.rhythmdesk.review;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Provenance.Mention;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.recording.Warning;

/**
 * What a later message, or a person, changes in a stored episode. A trace is only ever added, never replaced.
 *
 * @param recording the episode as it is afterwards
 * @param changes empty if there is nothing new
 * @param newDocuments go before those that the episode has
 */
public record Amendment(
        Recording recording, List<Change> changes, List<Provenance.Document> newDocuments, String reason) {
    /** Two messages may round an episode's time differently. */
    public static final Duration SAME_TIME = Duration.ofSeconds(59);

    /** One value, as the audit trail shows it. */
    public record Change(String before, String after) {}

    public static @Nullable Mention mentionOf(Recording recording) {
        return recording.provenance() == null ? null : recording.provenance().mention();
    }

    /** Gives an episode without a trace the one that a person chose. */
    public static Amendment attaching(Recording known, Recording traced) {
        return completed(known, traced, "A reviewer attached the trace");
    }

    /**
     * Applies a message to the episode that it tells of. Any message can complete an episode. One that is older than the
     * last changes no value, and a plain one does not undo a correction of the same moment.
     */
    public static Amendment bySender(Recording known, Recording sent) {
        Mention mention = requireNonNull(mentionOf(sent));
        Mention last = Objects.requireNonNullElse(mentionOf(known), new Mention("", Mention.Status.FINAL, 0, ""));
        boolean prevails = mention.sentAtMillis() > last.sentAtMillis()
                || mention.sentAtMillis() == last.sentAtMillis()
                        && (mention.status() != Mention.Status.FINAL || last.status() == Mention.Status.FINAL);
        boolean withdraws = mention.status() == Mention.Status.WITHDRAWN;
        Amendment completed = completed(
                known,
                sent,
                "A later message "
                        + (withdraws
                                ? "withdrew"
                                : mention.status() == Mention.Status.CORRECTED ? "corrected" : "completed")
                        + " the episode");
        List<Change> changes = new ArrayList<>(completed.changes);
        EpisodeFacts facts = known.facts();
        Moment time = sent.facts().moment();
        Moment before = facts.moment();
        boolean otherTime = time != null
                && before != null
                && !before.canBe(time, mention.status() == Mention.Status.FINAL ? SAME_TIME : Duration.ZERO);
        boolean corrects = prevails && !withdraws && (mention.status() == Mention.Status.CORRECTED || !otherTime);
        if (time != null && (before == null || otherTime && corrects)) {
            changes.add(new Change(before == null ? "no time" : before.toString(), time.toString()));
            facts = facts.withMoment(time);
        }
        Trigger trigger = sent.facts().trigger();
        boolean retyped = trigger != facts.trigger()
                && (trigger == null
                        ? corrects
                                && mention.status() == Mention.Status.CORRECTED
                                && sent.hasWarning(Warning.Kind.FACTS)
                        : corrects || facts.trigger() == null);
        if (retyped) {
            changes.add(new Change(name(facts.trigger()), name(trigger)));
            facts = facts.withTrigger(trigger);
        }
        boolean wasWithdrawn = known.hasWarning(Warning.Kind.WITHDRAWN);
        boolean withdrawn = prevails ? withdraws : wasWithdrawn;
        if (withdrawn != wasWithdrawn) {
            changes.add(withdrawn ? new Change("sent", "withdrawn") : new Change("withdrawn", "sent again"));
        }
        Recording after = completed.recording;
        List<Warning> warnings = Stream.of(
                        (withdraws ? sent : known)
                                .typedWarnings().stream()
                                        .filter(warning -> withdrawn && warning.kind() == Warning.Kind.WITHDRAWN),
                        after.typedWarnings().stream()
                                .filter(warning -> warning.kind() != Warning.Kind.WITHDRAWN
                                        && !(retyped && warning.kind() == Warning.Kind.FACTS)),
                        sent.typedWarnings().stream()
                                .filter(warning -> retyped && warning.kind() == Warning.Kind.FACTS))
                .flatMap(some -> some)
                .toList();
        return new Amendment(
                after.withFacts(facts)
                        .withWarnings(warnings)
                        .withProvenance(
                                after.provenance() == null
                                        ? null
                                        : after.provenance().withMention(prevails ? mention : last)),
                changes,
                completed.newDocuments,
                completed.reason);
    }

    /** Whether a message brings a trace besides the one that its episode has, which then becomes an episode of its own. */
    public static boolean bringsAnotherTrace(Recording known, Recording sent) {
        return known.hasTrace()
                && sent.hasTrace()
                && !Arrays.equals(known.lead().millivolts(), sent.lead().millivolts())
                && !holdsAll(known, documents(sent));
    }

    private static Amendment completed(Recording known, Recording other, String reason) {
        if (known.hasTrace() || !other.hasTrace() && holdsAll(known, documents(other))) {
            return new Amendment(known, List.of(), List.of(), reason);
        }
        List<Warning> warnings = Stream.concat(
                        known.typedWarnings().stream().filter(warning -> warning.kind() == Warning.Kind.WITHDRAWN),
                        other.typedWarnings().stream())
                .distinct()
                .toList();
        Provenance provenance =
                other.provenance() == null ? null : other.provenance().withMention(mentionOf(known));
        return new Amendment(
                known.withLead(other.lead()).withProvenance(provenance).withWarnings(warnings),
                List.of(
                        other.hasTrace()
                                ? new Change(
                                        "no trace",
                                        String.format(
                                                Locale.ROOT,
                                                "a trace of %.0f s",
                                                other.lead().durationSeconds()))
                                : new Change("no trace", "a report")),
                documents(other),
                reason);
    }

    private static boolean holdsAll(Recording recording, List<Provenance.Document> documents) {
        return documents.stream()
                .allMatch(document -> documents(recording).stream()
                        .anyMatch(own -> Arrays.equals(own.content(), document.content())));
    }

    private static List<Provenance.Document> documents(Recording recording) {
        return recording.provenance() == null
                ? List.of()
                : recording.provenance().documents();
    }

    private static String name(@Nullable Trigger trigger) {
        return trigger == null ? "no trigger" : trigger.id();
    }
}
