package org.rhythmdesk.report;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.PatientPeriod.Entry;
import org.rhythmdesk.report.PatientPeriod.Total;
import org.rhythmdesk.report.PdfSheets.Type;
import org.rhythmdesk.report.PdfTable.Column;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.SubEpisodePriorities;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** One patient's period as a PDF, the summary that a clinic files each month. */
public final class PeriodReport {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final int MOST_SYMPTOM_STRIPS = 8;

    private static final PdfTable<List<Entry>> ALERTS = new PdfTable<>(List.of(
            new Column<>("Trigger", 60, group -> group.get(0).summary().triggerTitle()),
            new Column<>("Episodes", 40, group -> Integer.toString(group.size())),
            new Column<>("True", 40, group -> count(group, episode -> episode.verdict() == Verdict.TRUE)),
            new Column<>("False", 40, group -> count(group, episode -> episode.verdict() == Verdict.FALSE)),
            new Column<>(
                    "Indeterminate", 40, group -> count(group, episode -> episode.verdict() == Verdict.INDETERMINATE)),
            new Column<>("No verdict", 40, group -> count(group, episode -> episode.verdict() == null))));

    private static final PdfTable<Total> FINDINGS = new PdfTable<>(List.of(
            new Column<>("Finding", 60, total -> total.finding().title()),
            new Column<>("Episodes", 40, total -> Integer.toString(total.episodes())),
            new Column<>(
                    "Gravest",
                    80,
                    total -> total.finding().worst().headline()
                            + (total.worst().summary().isSignedOff() ? "" : " (not signed off)")),
            new Column<>("In", 80, total -> total.worst().summary().name() + ", " + time(total.worst()))));

    private static final PdfTable<Entry> SYMPTOMS = new PdfTable<>(List.of(
            new Column<>("Recorded", 32, PeriodReport::time),
            new Column<>("Episode", 28, entry -> entry.summary().name()),
            new Column<>("Rhythm at that time", 80, Entry::rhythm),
            new Column<>("Findings in the episode", 60, PeriodReport::findings),
            new Column<>("Note", 60, Entry::note)));

    private static final PdfTable<List<Entry>> CAUSES = new PdfTable<>(List.of(
            new Column<>("Trigger", 60, group -> group.get(0).summary().triggerTitle()),
            new Column<>("Episodes", 40, group -> Integer.toString(group.size())),
            new Column<>("Cause", 40, group -> cause(group.get(0))),
            new Column<>(
                    "Device setting that bears on it",
                    120,
                    group -> setting(group.get(0).summary().cause()))));

    private static final PdfTable<Entry> EPISODES = new PdfTable<>(List.of(
            new Column<>("Recorded", 32, PeriodReport::time),
            new Column<>("Episode", 28, entry -> entry.summary().name()),
            new Column<>("Trigger", 32, entry -> entry.summary().triggerTitle()),
            new Column<>("Findings", 72, PeriodReport::findings),
            new Column<>("Verdict", 44, PeriodReport::verdict),
            new Column<>("Signed off by", 52, entry -> EpisodeReport.signatures(entry.summary()))));

    private PeriodReport() {}

    /** Whose report it is, and the first and last day that it covers. */
    public record Scope(String patientId, LocalDate first, LocalDate last) {
        public static Scope of(String patientId, YearMonth month) {
            return new Scope(patientId, month.atDay(1), month.atEndOfMonth());
        }
    }

    /** Writes the report, and returns the number of its episodes. A period without any is reported as such. */
    public static int write(
            Workspace workspace, Scope scope, PaperSize paper, Path file, Progress progress, Consumer<String> warnings)
            throws UserException {
        Patients.Patient patient = workspace
                .patients()
                .find(scope.patientId)
                .orElseThrow(() -> new UserException("The workspace has no patient " + scope.patientId + "."));
        PatientPeriod period = PatientPeriod.load(workspace, scope.patientId, scope.first, scope.last, progress);
        String days = DATE.format(scope.first) + " to " + DATE.format(scope.last);
        WholeFile.check(file);
        // The row belongs to one of the patient's episodes, so that erasing the patient takes it along.
        workspace
                .audit()
                .record(
                        AuditTrail.Reading.REPORT,
                        "the patient's period, " + days,
                        workspace.worklist().ofPatient(scope.patientId).stream()
                                .map(EpisodeSummary::id)
                                .findFirst()
                                .orElse(null));
        int unfinished = period.where(episode -> !episode.signing().isFinal()).size();
        PdfSheets.write(file, paper, "Patient " + scope.patientId + ", " + days, warnings, sheets -> {
            sheets.heading(
                    TextDirection.isolated(Objects.requireNonNullElse(patient.name(), patient.id())) + " · " + days,
                    unfinished > 0
                            ? "PRELIMINARY, " + unfinished + " of "
                                    + period.episodes().size() + " episodes still need a signature"
                            : "Period report");
            describe(sheets, patient, workspace.plans().of(scope.patientId), period);
            if (!period.episodes().isEmpty()) {
                section(
                        sheets,
                        "Alerts and verdicts",
                        ALERTS,
                        List.copyOf(period.episodes().stream()
                                .collect(Collectors.groupingBy(
                                        entry -> entry.summary().triggerTitle(), TreeMap::new, Collectors.toList()))
                                .values()),
                        "");
                section(sheets, "Findings", FINDINGS, period.findings(), "None.");
                section(
                        sheets,
                        "Symptoms",
                        SYMPTOMS,
                        period.where(episode -> episode.trigger() == Trigger.PATIENT),
                        "The patient activated no recording.");
                section(sheets, "Causes of false alerts", CAUSES, period.falseAlerts(), "No alert was judged false.");
                section(sheets, "Episodes", EPISODES, period.episodes(), "");
                keyStrips(sheets, workspace, period);
            }
        });
        return period.episodes().size();
    }

    private static void describe(
            PdfSheets sheets, Patients.Patient patient, PatientPlans.Care care, PatientPeriod period)
            throws IOException {
        sheets.paragraph(
                "Patient",
                Stream.concat(
                                Stream.of(
                                        patient.id(),
                                        patient.birthDate() == null ? null : "born " + patient.birthDate()),
                                period.episodes().stream().map(Entry::device).distinct())
                        .filter(Objects::nonNull)
                        .map(TextDirection::isolated)
                        .collect(Collectors.joining(" · ")));
        sheets.paragraph(
                "Identity",
                patient.disputedId() == null
                        ? ""
                        : "NOT SETTLED: the files give the ID of patient " + patient.disputedId()
                                + ", who has another name or birth date.");
        sheets.paragraph("Indication", care.indication() == null && care.own().isEmpty() ? "" : care.describe());
        int count = period.episodes().size();
        sheets.paragraph(
                "Period",
                count == 0
                        ? "The workspace holds no episode of this period. That does not show that the monitor was transmitting."
                        : count + (count == 1 ? " episode" : " episodes")
                                + ". Only what the monitor stored is covered, so the counts are no measure of burden. Findings are as the reviewers left them."
                                + (period.where(episode -> episode.recordedAt() == null)
                                                .isEmpty()
                                        ? ""
                                        : " A time with * is that of the import, as the file gave none."));
    }

    private static <R> void section(PdfSheets sheets, String title, PdfTable<R> table, List<R> rows, String whenEmpty)
            throws IOException {
        title(sheets, title, 16);
        if (rows.isEmpty()) {
            sheets.paragraph("", whenEmpty);
        } else {
            table.draw(sheets, rows);
        }
    }

    private static void title(PdfSheets sheets, String title, double followingMm) throws IOException {
        sheets.require(9 + followingMm);
        sheets.advance(9);
        sheets.text(title, 0, sheets.y() - 1.5, new Type(10.5, true, PdfSheets.BLACK));
    }

    /** Draws the gravest instance of each finding, the latest symptoms, and the latest false alert of each cause. */
    private static void keyStrips(PdfSheets sheets, Workspace workspace, PatientPeriod period)
            throws IOException, UserException {
        record Pick(Entry entry, String why, ToIntFunction<Episode> strip) {}
        List<Pick> picks = new ArrayList<>();
        period.findings()
                .forEach(total -> picks.add(new Pick(
                        total.worst(),
                        total.finding().worst().headline(),
                        episode -> stripOf(episode, total.finding().span()))));
        List<Entry> symptoms = period.where(episode -> episode.trigger() == Trigger.PATIENT);
        symptoms.stream()
                .skip(Math.max(0, symptoms.size() - MOST_SYMPTOM_STRIPS))
                .forEach(entry -> picks.add(new Pick(entry, "Symptom", PeriodReport::stripOfSymptom)));
        period.falseAlerts()
                .forEach(group -> group.stream()
                        .filter(entry -> entry.summary().subEpisodes() > 0)
                        .reduce((earlier, later) -> later)
                        .ifPresent(entry -> picks.add(new Pick(
                                entry,
                                "False alert, cause: " + cause(entry).toLowerCase(Locale.ROOT),
                                PeriodReport::stripOfTrigger))));
        picks.removeIf(pick -> pick.entry.summary().subEpisodes() == 0);
        for (Pick pick : picks) {
            Episode episode = workspace.episodes().load(pick.entry.summary().id());
            int ordinal = pick.strip.applyAsInt(episode);
            PdfStrips strips = new PdfStrips(sheets, episode, List.of(ordinal));
            if (pick == picks.get(0)) {
                title(sheets, "Key strips", strips.rowMm() + 10);
            }
            sheets.require(strips.rowMm() + 10);
            sheets.advance(2);
            Provenance provenance = episode.recording().provenance();
            sheets.paragraph(
                    "",
                    String.join(
                                    " · ",
                                    pick.why,
                                    time(pick.entry),
                                    episode.summary().name(),
                                    episode.summary().triggerTitle(),
                                    EpisodeReport.outcome(episode.summary()))
                            + (provenance == null ? "" : " · recovered from a document"));
            strips.draw(ordinal);
        }
    }

    /** Returns the strip that holds most of a span outside noise. */
    private static int stripOf(Episode episode, Span span) {
        SpanSet noise = SpanSet.of(episode.analysis().noise().stream().map(NoiseSpan::span), 0);
        return Span.subEpisodesTouching(span, episode.summary().subEpisodes())
                .boxed()
                .max(Comparator.comparingLong(i -> {
                    Span strip = episode.analysis().subEpisodes().get(i).span();
                    Span held = new Span(
                            Math.max(span.startSeconds(), strip.startSeconds()),
                            Math.min(span.endSeconds(), strip.endSeconds()));
                    // Noise counts for half, so that a finding that lies wholly in noise still gets its own strip.
                    return Math.round(10 * (held.durationSeconds() - noise.overlapSeconds(held) / 2));
                }))
                .orElse(0);
    }

    /** Returns the gravest strip before the activation, or of equally grave ones the last. */
    private static int stripOfSymptom(Episode episode) {
        SubEpisodePriorities priorities = new SubEpisodePriorities(episode);
        return Span.subEpisodesTouching(
                        PatientPeriod.spanOfSymptom(episode), episode.summary().subEpisodes())
                .boxed()
                .min(Comparator.<Integer, Priority>comparing(
                                i -> priorities.on(i) == Priority.NOISE ? Priority.LIKELY_FALSE : priorities.on(i))
                        .thenComparing(Comparator.reverseOrder()))
                .orElse(0);
    }

    private static int stripOfTrigger(Episode episode) {
        Double seconds = episode.recording().facts().triggerSeconds();
        return seconds == null ? episode.tellingOrdinal() : stripOf(episode, new Span(seconds - 5, seconds));
    }

    private static String count(List<Entry> group, Predicate<EpisodeSummary> test) {
        return Long.toString(group.stream().map(Entry::summary).filter(test).count());
    }

    private static String time(Entry entry) {
        return EpisodeReport.TIME.format(entry.summary().time())
                + (entry.summary().recordedAt() == null ? " *" : "");
    }

    private static String findings(Entry entry) {
        return entry.summary().subEpisodes() == 0
                ? "No trace"
                : entry.findings().isEmpty()
                        ? "None"
                        : entry.findings().stream()
                                .map(ReviewedFinding::describe)
                                .collect(Collectors.joining("; "));
    }

    private static String verdict(Entry entry) {
        EpisodeSummary summary = entry.summary();
        return (summary.verdict() == null ? "–" : summary.verdict().title())
                + (summary.cause() == null ? "" : ", " + cause(entry).toLowerCase(Locale.ROOT))
                + (summary.flagged() ? ", flagged" : "");
    }

    private static String cause(Entry entry) {
        return entry.summary().cause() == null
                ? "Not recorded"
                : entry.summary().cause().title();
    }

    /** Names the kind of setting only: which value suits the patient is the clinician's to judge. */
    private static String setting(@Nullable Cause cause) {
        return cause == null
                ? ""
                : switch (cause) {
                    case ATRIAL_ECTOPY, VENTRICULAR_ECTOPY -> "Ectopy rejection; the shortest episode that is stored";
                    case SINUS_ARRHYTHMIA -> "Sensitivity of AF detection; the shortest episode that is stored";
                    case UNDERSENSING -> "R-wave sensitivity";
                    case OVERSENSING ->
                        "Blanking after a sensed beat; decay of the sensing threshold; R-wave sensitivity";
                    case NOISE -> "Noise rejection; R-wave sensitivity";
                    case LOST_SIGNAL -> "None: it concerns the electrodes' contact or the device's position";
                    case WITHIN_LIMITS -> "The device's limit for this alert, which is stricter than the clinic's";
                };
    }
}
