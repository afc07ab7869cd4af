package org.rhythmdesk.report.exchange;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.report.EpisodeReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.TimelineWords;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.decisions.Addressing;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;

/**
 * What both kinds of message say about an episode.
 *
 * @param pdf the episode's report
 * @param writtenAt when the message is made
 */
public record EpisodeResult(Episode episode, byte[] pdf, Instant writtenAt, Addressing addressing) {
    static final String LOINC_CODE = "11524-6";
    static final String LOINC_NAME = "EKG study";

    /** How far the result can be relied on. */
    enum Status {
        PRELIMINARY,
        FINAL,
        CORRECTED
    }

    /** One named value. If {@code valueCode} is null, the value is free text. */
    record Item(String code, String name, @Nullable String valueCode, String value) {}

    public static EpisodeResult of(Episode episode, PaperSize paper, Consumer<String> warnings) throws UserException {
        return new EpisodeResult(
                episode, EpisodeReport.bytes(episode, paper, warnings), Instant.now(), Addressing.NONE);
    }

    public EpisodeResult with(Addressing clinic) {
        return new EpisodeResult(episode, pdf, writtenAt, clinic);
    }

    /**
     * Writes an episode's report as the file's extension says: {@code .hl7}, {@code .json}, or else a PDF. Only a PDF
     * has its strips filtered; a message always carries the recorded trace.
     */
    public static void write(
            Workspace workspace,
            long episodeId,
            PaperSize paper,
            Set<DisplayFilter> filters,
            Path file,
            Consumer<String> warnings)
            throws UserException {
        write(workspace, episodeId, paper, filters, file, formatOf(file), warnings);
    }

    /** Writes a message in the format that is given, or else a PDF. */
    public static void write(
            Workspace workspace,
            long episodeId,
            PaperSize paper,
            Set<DisplayFilter> filters,
            Path file,
            Optional<Outbox.Format> format,
            Consumer<String> warnings)
            throws UserException {
        Episode episode = workspace.results().load(episodeId);
        WholeFile.check(file);
        workspace
                .audit()
                .record(
                        AuditTrail.Reading.REPORT,
                        format.map(Outbox.Format::title).orElse("PDF"),
                        episodeId);
        if (format.isEmpty()) {
            EpisodeReport.write(episode, paper, filters, file, warnings);
        } else {
            WholeFile.writePrivately(
                    file,
                    partial -> Files.write(
                            partial,
                            of(episode, paper, warnings)
                                    .with(workspace.outbox().addressing())
                                    .encode(format.get())));
        }
    }

    /** Returns the kind of message that a file's extension names, if any. */
    public static Optional<Outbox.Format> formatOf(Path file) {
        return Stream.of(Outbox.Format.values())
                .filter(format -> format.extension().equalsIgnoreCase(FileNames.extension(file)))
                .findFirst();
    }

    public byte[] encode(Outbox.Format format) {
        return (format == Outbox.Format.HL7
                        ? new Hl7Message(this).text()
                        : new FhirBundle(this, format == Outbox.Format.TRANSACTION).text())
                .getBytes(StandardCharsets.UTF_8);
    }

    EpisodeSummary summary() {
        return episode.summary();
    }

    Status status() {
        Signing signing = summary().signing();
        return signing.isCorrected() ? Status.CORRECTED : signing.isFinal() ? Status.FINAL : Status.PRELIMINARY;
    }

    /** Returns the ID that every version of this result shares, by which a receiver replaces one with the next. */
    String resultId() {
        return summary().signing().fingerprint().substring(0, 16);
    }

    /** Returns this version's ID, in at most the 20 characters that HL7 allows. */
    String messageId() {
        return summary().signing().isFinal()
                ? resultId() + "-" + summary().signing().version()
                : resultId().substring(0, 12) + "-p" + Long.toString(summary().revision(), Character.MAX_RADIX);
    }

    /** Returns the time of the last signature, or else of the writing. */
    Instant issuedAt() {
        return Stream.of(summary().signing().countersignature(), summary().signOff())
                .filter(Objects::nonNull)
                .map(SignOff::at)
                .findFirst()
                .orElse(writtenAt);
    }

    /** Whether the workspace made the patient's ID up, so that no other system knows it. */
    boolean hasMadeUpPatientId() {
        return summary().disputedId() != null
                || String.valueOf(summary().patientId()).matches("anon-[0-9a-f]{6}|.+~\\d+");
    }

    /**
     * Returns the patient's identifiers as they were sent, the one that the workspace files them under first.
     *
     * @param ownAuthority stands with an ID that the workspace made up
     */
    List<Identity.Identifier> identifiers(String id, String ownAuthority) {
        List<Identity.Identifier> sent = episode.recording().facts().identity().identifiers();
        if (hasMadeUpPatientId()) {
            // Its files' ID belongs to somebody else.
            return List.of(new Identity.Identifier(id, ownAuthority, "PI"));
        }
        Stream<Identity.Identifier> own =
                sent.stream().anyMatch(one -> one.value().equals(id))
                        ? Stream.empty()
                        : Stream.of(new Identity.Identifier(id, "", ""));
        return Stream.concat(own, sent.stream())
                .sorted(Comparator.comparing(one -> !one.value().equals(id)))
                .toList();
    }

    /** Returns the outcome in one line, for a system that shows nothing else. */
    String conclusion() {
        return summary().isSignedOff() || !episode.statements().ownConclusion().isEmpty()
                ? episode.conclusion()
                : episode.madeConclusion();
    }

    List<Item> items() {
        EpisodeSummary summary = summary();
        List<Item> items = new ArrayList<>();
        Optional.ofNullable(summary.disputedId())
                .ifPresent(id -> items.add(new Item(
                        "identity",
                        "Identity",
                        null,
                        "NOT SETTLED: the file gives the ID of patient " + id
                                + ", but another name, birth date or report.")));
        items.add(new Item("episode", "Episode", null, summary.name()));
        Optional.ofNullable(episode.recording().facts().moment())
                .filter(time -> time.offset() == null)
                .ifPresent(time -> items.add(new Item(
                        "time",
                        "Time",
                        null,
                        time.written().toString().replace('T', ' ') + ", in a time zone that the file does not give")));
        Optional.ofNullable(summary.indication())
                .ifPresent(indication ->
                        items.add(new Item("indication", "Indication", indication.id(), indication.title())));
        Optional.ofNullable(summary.trigger())
                .ifPresent(trigger -> items.add(new Item("trigger", "Trigger", trigger.id(), trigger.title())));
        Optional.ofNullable(summary.verdict())
                .ifPresent(verdict -> items.add(
                        new Item("verdict", "Verdict", verdict.name().toLowerCase(Locale.ROOT), verdict.title())));
        Optional.ofNullable(summary.cause())
                .ifPresent(
                        cause -> items.add(new Item("cause", "Cause of the false alert", cause.id(), cause.title())));
        ReviewedFinding.of(episode)
                .forEach(finding -> items.add(new Item("finding", "Finding", finding.id(), finding.describe())));
        items.add(new Item("rhythms", "Rhythms", null, String.join("\n", TimelineWords.lines(episode))));
        episode.reviewed()
                .readings()
                .forEach(reading ->
                        items.add(new Item("measurement", "Caliper reading", null, reading.describeReading())));
        items.add(new Item(
                "interpretation",
                "Physician's interpretation",
                null,
                episode.statements().interpretation()));
        items.add(
                new Item("plan", "Physician's plan", null, episode.statements().plan()));
        items.add(new Item("labels", "Strip labels", null, labels()));
        items.add(new Item("note", "Reviewer's note", null, episode.note()));
        Optional.ofNullable(episode.recording().provenance())
                .ifPresent(source -> items.add(new Item("source", "Source", null, source.describe())));
        items.add(new Item(
                "warnings",
                "Warnings",
                null,
                String.join("\n", episode.analysis().warnings())));
        items.add(new Item(
                "software",
                "Software",
                null,
                "RhythmDesk, " + episode.analysis().modelVersion()
                        + ". It is research software, not a certified medical device."));
        items.removeIf(item -> plain(item.value).isEmpty());
        return items;
    }

    /** Replaces the control characters, which frame HL7 messages and which FHIR forbids. Only line feeds stay. */
    static String plain(String text) {
        return text.replaceAll("\\R", "\n").replaceAll("[\\p{Cc}&&[^\\n]]", " ").strip();
    }

    private String labels() {
        return IntStream.range(0, summary().subEpisodes())
                .mapToObj(i -> episode.standing(i)
                        .map(Standing::label)
                        .map(Label::title)
                        .orElse("No label"))
                .collect(Collectors.groupingBy(title -> title, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getKey() + ": " + count.getValue())
                .collect(Collectors.joining(", "));
    }
}
