package org.rhythmdesk.report;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Statements;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.task.UserException;

/** The workspace as tables. Each method returns the number of rows written. None has a column for a patient's name, but an
 * episode's ID is its file's name, which may hold one. An anonymous table has numbers in place of both IDs. */
public final class WorkspaceTables {
    /** The audit trail's subjects whose values RhythmDesk chose, and which so cannot name a patient. */
    private static final Pattern CODED = Pattern.compile(
            ".* label|verdict|blind verdict|cause|flag|status|countersignature|kind|model|beats|beat types|marked noise|result|episode");

    private WorkspaceTables() {}

    /** One row per sub-episode. */
    public static int subEpisodes(Workspace workspace, Path file, boolean anonymous) throws UserException {
        Pseudonyms ids = begin(workspace, file, anonymous, "labels");
        AtomicInteger count = new AtomicInteger();
        CsvFile.write(
                file,
                "episode,patient,start_s,end_s,suggestion,p_value,label,origin,reviewer,decided_at",
                csv -> count.set(workspace
                        .subEpisodes()
                        .forEach(row -> csv.writeRecord(
                                CsvFile.text(ids.episode(row.episode())),
                                CsvFile.text(ids.patient(row.patientId())),
                                CsvFile.seconds(row.span().startSeconds()),
                                CsvFile.seconds(row.span().endSeconds()),
                                row.suggestion().id(),
                                String.format(Locale.ROOT, "%.4g", Math.exp(row.logPValue())),
                                row.label() == null ? "" : row.label().id(),
                                row.origin() == null ? "" : row.origin().id(),
                                CsvFile.text(row.reviewer()),
                                CsvFile.time(row.decidedAt())))));
        return count.get();
    }

    /** One row per episode, with its verdict and the cause of a false alert. */
    public static int episodes(Workspace workspace, Path file, boolean anonymous) throws UserException {
        Pseudonyms ids = begin(workspace, file, anonymous, "episodes");
        List<EpisodeSummary> episodes = all(workspace);
        Map<Long, Moment> times = workspace.episodes().sent().times();
        Map<Long, Statements> signed = workspace.episodes().statements();
        CsvFile.write(
                file,
                "episode,patient,trigger,opinion,verdict,cause,signed_by,signed_at,recorded_at,conclusion,countersigned_by,interpretation,plan,follow_up",
                csv -> episodes.forEach(episode -> csv.writeRecord(
                        CsvFile.text(ids.episode(episode.name())),
                        CsvFile.text(ids.patient(episode.patientId())),
                        episode.trigger() == null ? "" : episode.trigger().id(),
                        episode.opinion() == null ? "" : episode.opinion().id(),
                        episode.verdict() == null
                                ? ""
                                : episode.verdict().name().toLowerCase(Locale.ROOT),
                        episode.cause() == null ? "" : episode.cause().id(),
                        episode.signOff() == null
                                ? ""
                                : CsvFile.text(episode.signOff().reviewer()),
                        episode.signOff() == null
                                ? ""
                                : CsvFile.time(episode.signOff().at()),
                        ids.freeText(Optional.ofNullable(times.get(episode.id()))
                                .map(Moment::exported)
                                .orElse("")),
                        CsvFile.text(ids.freeText(signed.getOrDefault(episode.id(), Statements.NONE)
                                .signedConclusion())),
                        CsvFile.text(Optional.ofNullable(episode.signing().countersignature())
                                .map(SignOff::reviewer)
                                .orElse("")),
                        CsvFile.text(ids.freeText(signed.getOrDefault(episode.id(), Statements.NONE)
                                .interpretation())),
                        CsvFile.text(ids.freeText(signed.getOrDefault(episode.id(), Statements.NONE)
                                .plan())),
                        CsvFile.text(ids.freeText(requireNonNullElse(episode.followUp(), ""))))));
        return episodes.size();
    }

    /** One row per span of each episode's reviewed timeline. */
    public static int rhythms(Workspace workspace, Path file, boolean anonymous) throws UserException {
        Pseudonyms ids = begin(workspace, file, anonymous, "rhythms");
        AtomicInteger count = new AtomicInteger();
        CsvFile.write(file, "episode,patient,start_s,end_s,rhythm,rate_bpm,status,reviewer", csv -> {
            for (EpisodeSummary episode : all(workspace)) {
                for (ReviewedSpan span :
                        workspace.episodes().reviewed(episode).timeline().spans()) {
                    SignOff signOff = episode.signOff();
                    csv.writeRecord(
                            CsvFile.text(ids.episode(episode.name())),
                            CsvFile.text(ids.patient(episode.patientId())),
                            CsvFile.seconds(span.span().startSeconds()),
                            CsvFile.seconds(span.span().endSeconds()),
                            span.rhythm().id(),
                            span.measured().hasRate()
                                    ? Long.toString(Math.round(span.measured().rateBpm()))
                                    : "",
                            span.status().id(),
                            CsvFile.text(
                                    !span.isDecided()
                                                    && signOff != null
                                                    && span.status() == ReviewedSpan.Status.CONFIRMED
                                            ? signOff.reviewer()
                                            : span.reviewer()));
                    count.incrementAndGet();
                }
            }
        });
        return count.get();
    }

    public static int auditTrail(Workspace workspace, Path file, boolean anonymous) throws UserException {
        Pseudonyms ids = begin(workspace, file, anonymous, "audit trail");
        AtomicInteger count = new AtomicInteger();
        CsvFile.write(
                file,
                "changed_at,reviewer,action,episode,start_s,subject,from,to,reason",
                csv -> count.set(workspace
                        .audit()
                        .forEach(entry -> csv.writeRecord(
                                CsvFile.time(entry.at()),
                                CsvFile.text(entry.reviewer()),
                                entry.action(),
                                CsvFile.text(ids.episode(entry.episode())),
                                entry.startSeconds() == null ? "" : CsvFile.seconds(entry.startSeconds()),
                                CsvFile.text(entry.subject()),
                                CsvFile.text(value(ids, entry, entry.before())),
                                CsvFile.text(value(ids, entry, entry.after())),
                                CsvFile.text(ids.freeText(entry.reason()))))));
        return count.get();
    }

    /** Writes a table that was worked out elsewhere, and enters it in the audit trail as {@code what}. */
    public static void write(Workspace workspace, Path file, String what, String header, List<List<String>> rows)
            throws UserException {
        begin(workspace, file, false, what);
        CsvFile.write(
                file,
                header,
                csv -> rows.forEach(
                        row -> csv.writeRecord(row.stream().map(CsvFile::text).toList())));
    }

    static Pseudonyms begin(Workspace workspace, Path file, boolean anonymous, String what) throws UserException {
        WholeFile.check(file);
        Pseudonyms ids = new Pseudonyms(anonymous);
        ids.record(workspace, what);
        return ids;
    }

    private static String value(Pseudonyms ids, AuditTrail.Entry entry, String value) {
        return CODED.matcher(entry.subject()).matches() ? value : ids.freeText(value);
    }

    private static List<EpisodeSummary> all(Workspace workspace) throws UserException {
        return workspace
                .worklist()
                .query(new WorklistFilter(
                        WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL, Integer.MAX_VALUE))
                .episodes();
    }
}
