package org.rhythmdesk.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Statements;
import org.rhythmdesk.review.SubEpisodePriorities;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.task.UserException;

/** One episode as a PDF: who, what was decided and by whom, and the strips to scale. */
public final class EpisodeReport {
    /** Ten minutes of strips. Of a longer recording, the report picks those that show something. */
    private static final int MOST_STRIPS = 60;

    static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("d MMM uuuu HH:mm", Locale.ENGLISH);

    private EpisodeReport() {}

    /** @param warnings hears of text that could not be printed */
    public static void write(Episode episode, PaperSize paper, Path file, Consumer<String> warnings)
            throws UserException {
        write(episode, paper, Set.of(), file, warnings);
    }

    /** Writes the report with its strips filtered, which each strip's caption then says. */
    public static void write(
            Episode episode, PaperSize paper, Set<DisplayFilter> filters, Path file, Consumer<String> warnings)
            throws UserException {
        PdfSheets.write(file, paper, title(episode.summary()), warnings, pages(episode, filters));
    }

    /** Returns the same PDF as {@link #write}, for a message to carry. */
    public static byte[] bytes(Episode episode, PaperSize paper, Consumer<String> warnings) throws UserException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            PdfSheets.write(out, paper, title(episode.summary()), warnings, pages(episode, Set.of()));
        } catch (IOException failure) {
            throw new UserException(
                    "The report of " + episode.summary().name() + " could not be drawn: " + failure.getMessage(),
                    failure);
        }
        return out.toByteArray();
    }

    /** The title stands at the foot of every page, so that a loose page can be filed under its patient. */
    private static String title(EpisodeSummary summary) {
        return (summary.patientId() == null
                        ? "Episode "
                        : "Patient " + TextDirection.isolated(summary.patientId()) + ", episode ")
                + summary.name();
    }

    private static PdfSheets.Writing pages(Episode episode, Set<DisplayFilter> filters) {
        EpisodeSummary summary = episode.summary();
        return sheets -> {
            sheets.heading(
                    summary.who() + (summary.trigger() == null ? "" : " · " + summary.triggerTitle()),
                    outcome(summary));
            RecordingSummary whole = RecordingSummary.of(episode).orElse(null);
            describe(sheets, episode, whole == null ? ReviewedFinding.of(episode) : List.of());
            PdfSummary overview = whole == null ? null : new PdfSummary(sheets, whole);
            if (overview != null) {
                overview.draw();
            }
            List<Integer> ordinals = shown(episode, whole);
            if (ordinals.size() < summary.subEpisodes()) {
                sheets.paragraph(
                        "Strips",
                        String.format(
                                Locale.ROOT,
                                "%d of %,d are shown, in order of time: the worst of each finding, and the gravest others of each kind in turn.",
                                ordinals.size(),
                                summary.subEpisodes()));
            }
            PdfStrips strips = new PdfStrips(sheets, episode, ordinals, filters);
            Map<Integer, PdfSheets.Place> places = new HashMap<>();
            for (int ordinal : ordinals) {
                sheets.require(strips.rowMm());
                places.put(ordinal, sheets.place());
                strips.draw(ordinal);
            }
            if (overview != null) {
                overview.link(places);
            }
        };
    }

    static void describe(PdfSheets sheets, Episode episode) throws IOException {
        describe(sheets, episode, ReviewedFinding.of(episode));
    }

    private static void describe(PdfSheets sheets, Episode episode, List<ReviewedFinding> findings) throws IOException {
        EpisodeSummary summary = episode.summary();
        EpisodeFacts facts = episode.recording().facts();
        Lead lead = episode.recording().lead();
        sheets.paragraph(
                "Episode",
                Stream.of(
                                summary.name(),
                                summary.patientId() == null ? null : "patient " + summary.patientId(),
                                facts.birthDate() == null ? null : "born " + facts.birthDate(),
                                (summary.recordedAt() == null ? "imported " : "recorded ")
                                        + TIME.format(summary.time()),
                                !episode.recording().hasTrace()
                                        ? null
                                        : String.format(
                                                Locale.ROOT,
                                                "%s of lead %s at %.0f Hz",
                                                Durations.words(lead.durationSeconds()),
                                                lead.name(),
                                                lead.rateHz()),
                                facts.device())
                        .filter(Objects::nonNull)
                        .map(TextDirection::isolated)
                        .collect(Collectors.joining(" · ")));
        if (summary.disputedId() != null) {
            sheets.paragraph(
                    "Identity",
                    "NOT SETTLED: the file gives the ID of patient " + summary.disputedId()
                            + ", who has another name or birth date.");
        }
        sheets.paragraph(
                "Indication",
                summary.indication() == null ? "" : summary.indication().title());
        SignOff signOff = summary.signOff();
        SignOff countersignature = summary.signing().countersignature();
        sheets.paragraph(
                "Review",
                (signOff == null ? "Not signed off" : "Signed off by " + nameAndTime(signOff))
                        + (countersignature == null ? "" : " · countersigned by " + nameAndTime(countersignature))
                        + (summary.verdict() == null
                                ? ""
                                : " · verdict: " + summary.verdict().title().toLowerCase(Locale.ROOT))
                        + (summary.cause() == null
                                ? ""
                                : " · cause: " + summary.cause().title().toLowerCase(Locale.ROOT))
                        + (summary.flagged() ? " · flagged for the physician" : "")
                        + (episode.corrections().isEmpty() ? "" : " · beats or noise corrected by a reviewer"));
        sheets.paragraph("Conclusion", signOff == null ? episode.statements().ownConclusion() : episode.conclusion());
        if (countersignature != null) {
            String by = " (" + TextDirection.isolated(countersignature.reviewer()) + ")";
            Statements written = episode.statements();
            sheets.paragraph("Interpretation", written.interpretation().isEmpty() ? "" : written.interpretation() + by);
            sheets.paragraph("Plan", written.plan().isEmpty() ? "" : written.plan() + by);
        }
        sheets.paragraph("Follow-up", Objects.requireNonNullElse(summary.followUp(), ""));
        sheets.paragraph(
                "Calipers",
                episode.reviewed().readings().stream()
                        .map(SpanDecision::describeReading)
                        .collect(Collectors.joining(" · ")));
        sheets.paragraph("Note", episode.note());
        sheets.paragraph(
                "Sent back", Objects.requireNonNullElse(summary.signing().sentBack(), ""));
        Alert alert = episode.analysis().alert();
        sheets.paragraph(
                "Software",
                // The opinion's reason could name a finding that the reviewer has since rejected.
                (alert == null
                                ? ""
                                : alert.opinion().title()
                                        + (isUnchanged(episode) ? ": " + alert.reason() : " before review") + " · ")
                        + "model " + episode.analysis().modelVersion());
        sheets.paragraph(
                "Beats", episode.recording().hasTrace() ? episode.analysis().describeBeats() : "");
        // A conclusion that RhythmDesk made lists them already.
        boolean listed = signOff != null && episode.conclusion().equals(episode.madeConclusion());
        sheets.paragraph(
                "Findings",
                listed ? "" : findings.stream().map(ReviewedFinding::describe).collect(Collectors.joining(", ")));
        Provenance provenance = episode.recording().provenance();
        sheets.paragraph("Source", provenance == null ? "" : provenance.describe());
        sheets.paragraph("Warnings", String.join(" · ", episode.analysis().warnings()));
    }

    static String outcome(EpisodeSummary summary) {
        if (!summary.isSignedOff()) {
            return "DRAFT, not signed off";
        }
        return (summary.signing().awaitsPhysician()
                        ? "PRELIMINARY, not countersigned · "
                        : summary.signing().isCorrected() ? "CORRECTED · " : "")
                + (summary.verdict() == null
                        ? "Signed off"
                        : "Verdict: " + summary.verdict().title());
    }

    /** Returns who has signed, for a table's cell. */
    static String signatures(EpisodeSummary summary) {
        SignOff signOff = summary.signOff();
        SignOff countersignature = summary.signing().countersignature();
        if (signOff == null) {
            return "not signed off";
        }
        return TextDirection.isolated(signOff.reviewer())
                + (countersignature != null
                        ? ", countersigned by " + TextDirection.isolated(countersignature.reviewer())
                        : summary.signing().awaitsPhysician() ? ", awaits the physician" : "");
    }

    private static String nameAndTime(SignOff signature) {
        return TextDirection.isolated(signature.reviewer()) + " on "
                + TIME.format(signature.at().atZone(ZoneId.systemDefault()));
    }

    /** Takes a strip of each priority in turn, so that many pauses cannot crowd out the AF. If not all strips fit, one of each priority stands for those without an arrhythmia. */
    private static List<Integer> shown(Episode episode, @Nullable RecordingSummary summary) {
        SubEpisodePriorities priorities = new SubEpisodePriorities(episode);
        Map<Priority, Integer> taken = new EnumMap<>(Priority.class);
        Map<Integer, Integer> turns = new LinkedHashMap<>();
        priorities.gravestFirst().forEachOrdered(ordinal -> {
            Priority priority = priorities.on(ordinal);
            int turn = taken.merge(priority, 1, Integer::sum);
            turns.put(ordinal, priority.isArrhythmia() || turn == 1 ? turn : Integer.MAX_VALUE);
        });
        Stream<Integer> worst =
                summary == null ? Stream.empty() : summary.findings().stream().map(summary::ordinalOf);
        return Stream.concat(
                        worst,
                        turns.entrySet().stream()
                                .filter(turn -> turns.size() <= MOST_STRIPS || turn.getValue() < Integer.MAX_VALUE)
                                .sorted(Map.Entry.comparingByValue())
                                .map(Map.Entry::getKey))
                .distinct()
                .limit(MOST_STRIPS)
                .sorted()
                .toList();
    }

    private static boolean isUnchanged(Episode episode) {
        return episode.timeline().spans().stream()
                .noneMatch(span -> span.isDecided() && (span.edited() || !span.stands()));
    }
}
