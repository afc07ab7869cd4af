package org.rhythmdesk.report;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.report.PdfTable.Column;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SubEpisodePriorities;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * A day as a PDF: a line for each episode, then the most important strip of each one that is true, flagged or signed
 * off with an arrhythmia.
 */
public final class DayReport {

    private static final List<Column<EpisodeSummary>> COLUMNS = List.of(
            new Column<>(
                    "Patient",
                    44,
                    episode -> episode.patientName() == null
                            ? requireNonNullElse(episode.patientId(), "")
                            : episode.who() + " (" + episode.patientId()
                                    + (episode.disputedId() == null ? ")" : ", identity not settled)")),
            new Column<>("Episode", 40, EpisodeSummary::name),
            new Column<>(
                    "Recorded",
                    31,
                    episode -> episode.recordedAt() == null ? "" : EpisodeReport.TIME.format(episode.recordedAt())),
            new Column<>(
                    "Trigger",
                    28,
                    episode ->
                            episode.trigger() == null ? "" : episode.trigger().title()),
            new Column<>("Finding", 62, EpisodeSummary::headline),
            new Column<>(
                    "Verdict",
                    26,
                    episode ->
                            (episode.verdict() == null ? "–" : episode.verdict().title())
                                    + (episode.flagged() ? ", flagged" : "")),
            new Column<>("Signed off by", 29, EpisodeReport::signatures));

    private DayReport() {}

    /** Covers the episodes recorded, imported or signed off on that day, and returns their number. */
    public static int write(
            Workspace workspace,
            LocalDate day,
            PaperSize paper,
            Path file,
            Progress progress,
            Consumer<String> warnings)
            throws UserException {
        List<EpisodeSummary> episodes = workspace.worklist().ofDay(day);
        WholeFile.check(file);
        workspace.audit().record(AuditTrail.Reading.REPORT, "day " + day + ", " + episodes.size() + " episodes", null);
        List<EpisodeSummary> notable = episodes.stream()
                .filter(episode -> isMarked(episode)
                        || (episode.isSignedOff() && episode.priority().isArrhythmia()))
                .toList();
        long signed = episodes.stream().filter(EpisodeSummary::isSignedOff).count();
        PdfSheets.write(file, paper, "Day report " + day, warnings, sheets -> {
            sheets.heading(
                    "Day report · "
                            + DateTimeFormatter.ofPattern("EEEE d MMMM uuuu", Locale.ENGLISH)
                                    .format(day),
                    signed + " of " + episodes.size() + " signed off");
            sheets.paragraph(
                    "Verdicts",
                    Arrays.stream(Verdict.values())
                                    .map(verdict -> episodes.stream()
                                                    .filter(episode -> episode.verdict() == verdict)
                                                    .count()
                                            + " " + verdict.title().toLowerCase(Locale.ROOT))
                                    .collect(Collectors.joining(" · "))
                            + " · "
                            + episodes.stream().filter(EpisodeSummary::flagged).count() + " flagged for the physician");
            sheets.paragraph("Model", String.join(" · ", workspace.episodes().modelVersions(episodes)));
            sheets.advance(2);
            new PdfTable<>(COLUMNS).draw(sheets, episodes);
            for (int i = 0; i < notable.size(); i++) {
                progress.report((double) i / notable.size(), "Drawing strips");
                Episode episode = workspace.results().load(notable.get(i).id());
                // An alert can be false for its trigger and still show another arrhythmia.
                if (!isMarked(episode.summary()) && !new SubEpisodePriorities(episode).showArrhythmia()) {
                    continue;
                }
                PdfStrips strips = new PdfStrips(sheets, episode, List.of(episode.tellingOrdinal()));
                sheets.advance(6);
                sheets.require(strips.rowMm() + 26);
                sheets.heading(
                        episode.summary().who() + " · " + episode.summary().triggerTitle(),
                        EpisodeReport.outcome(episode.summary()));
                EpisodeReport.describe(sheets, episode);
                strips.draw(episode.tellingOrdinal());
            }
        });
        return episodes.size();
    }

    private static boolean isMarked(EpisodeSummary episode) {
        return episode.flagged() || episode.verdict() == Verdict.TRUE;
    }
}
