package org.rhythmdesk.io.idco;

import static org.rhythmdesk.recording.Warning.Kind.FACTS;
import static org.rhythmdesk.recording.Warning.Kind.NO_TRACE;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.pdf.PdfReport;
import org.rhythmdesk.io.picture.PictureFormat;
import org.rhythmdesk.io.picture.Pictures;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * Gives each episode of a transmission its trace. A strip goes to an episode only by its number or its time, or where
 * there is one of each; the order of the reports says nothing. Strips that fit no episode become episodes of their own.
 */
final class ReportMatching {
    /**
     * A report as read. It has no document if it is none that can be shown, and no strips if {@code failure} says why.
     *
     * @param titled the episodes whose IDs stand in its title
     * @param owners the episodes that it is known to be about
     */
    private record Read(
            String title,
            Provenance.@Nullable Document document,
            List<PrintedEpisode> printed,
            String failure,
            List<Transmission.Episode> titled,
            List<Transmission.Episode> owners) {}

    private final Path file;
    private final Transmission transmission;
    private final List<Read> reports = new ArrayList<>();
    private final Set<PrintedEpisode> used = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Read> shown = Collections.newSetFromMap(new IdentityHashMap<>());

    ReportMatching(Path file, Transmission transmission, Function<String, PaperSettings> settingsByLayout) {
        this.file = file;
        this.transmission = transmission;
        transmission.reports.forEach(report -> reports.add(read(report, settingsByLayout)));
    }

    private Read read(Transmission.Report report, Function<String, PaperSettings> settingsByLayout) {
        byte[] content = report.content();
        String type = PdfFormat.isPdf(content) ? PdfFormat.MEDIA_TYPE : PictureFormat.mediaType(content);
        if (type == null) {
            return withOwners(report.title(), null, List.of(), "it is damaged, or neither a PDF nor a picture");
        }
        Provenance.Document document = new Provenance.Document(type, content);
        try {
            return withOwners(
                    report.title(),
                    document,
                    PdfFormat.isPdf(content)
                            ? PdfReport.episodes(file, content, settingsByLayout)
                            : Pictures.episodes(file, content, settingsByLayout),
                    "");
        } catch (UserException unreadable) {
            return withOwners(
                    report.title(),
                    document,
                    List.of(),
                    String.valueOf(unreadable.getMessage()).replace(file + ": ", ""));
        }
    }

    private Read withOwners(
            String title, Provenance.@Nullable Document document, List<PrintedEpisode> printed, String failure) {
        List<Transmission.Episode> titled = titled(title);
        return new Read(title, document, printed, failure, titled, titled.isEmpty() ? numbered(printed) : titled);
    }

    List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        for (Transmission.Episode episode : transmission.episodes) {
            parts.add(partOf(episode));
        }
        for (Read report : reports) {
            List<Transmission.Episode> owners = report.owners;
            for (int i = 0; i < report.printed.size(); i++) {
                PrintedEpisode printed = report.printed.get(i);
                if (!used.contains(printed) && (!printed.leads().isEmpty() || !shown.contains(report))) {
                    String key = printed.key();
                    EpisodeFacts facts = owners.size() == 1 && printed.number() == null
                            ? facts(owners.get(0))
                            : transmission.facts();
                    shown.add(report);
                    parts.add(warnings -> opened(printed, facts, key, warnings));
                }
            }
        }
        if (parts.isEmpty() && !reports.isEmpty()) {
            String key = reports.stream()
                    .flatMap(report -> Stream.ofNullable(report.document))
                    .map(document -> Digests.of(document.content()))
                    .collect(Collectors.joining());
            parts.add(warnings -> withoutTrace(
                    transmission.facts(),
                    key,
                    reports,
                    "the message lists no episode, and " + failureOf(reports),
                    warnings));
        }
        return parts;
    }

    private Part partOf(Transmission.Episode episode) {
        PrintedEpisode printed = stripsOf(episode);
        List<Read> own = reports.stream()
                .filter(report -> report.owners.contains(episode))
                .toList();
        List<Read> candidates = !own.isEmpty()
                ? own
                : reports.stream().filter(report -> report.owners.isEmpty()).toList();
        if (printed != null) {
            used.add(printed);
            reports.stream()
                    .filter(report -> report.printed.stream().anyMatch(used::contains))
                    .forEach(shown::add);
        } else {
            shown.addAll(candidates);
        }
        return warnings -> {
            if (episode.trigger() == null && !episode.typeInWords().isEmpty()) {
                warnings.accept(FACTS.because("The device calls the episode \"" + episode.typeInWords()
                        + "\", which names no known trigger"));
            }
            String key = transmission.keyOf(episode);
            SignalFile opened = printed != null
                    ? opened(printed, facts(episode), key, warnings)
                    : withoutTrace(
                            facts(episode),
                            key,
                            candidates,
                            candidates.isEmpty()
                                    ? "the message holds no report for this episode"
                                    : failureOf(candidates),
                            warnings);
            if (opened.channels().isEmpty() && episode.trigger() != null) {
                warnings.accept(FACTS.because("The device calls the episode \"" + episode.typeInWords() + "\""
                        + (episode.duration().isEmpty() ? "" : ", lasting " + episode.duration())));
            }
            return opened;
        };
    }

    private @Nullable PrintedEpisode stripsOf(Transmission.Episode episode) {
        List<PrintedEpisode> fitting = new ArrayList<>();
        for (Read report : reports) {
            List<Transmission.Episode> titled = report.titled;
            for (PrintedEpisode printed : report.printed) {
                boolean fits;
                if (printed.number() != null && !episode.id().isEmpty()) {
                    fits = isSameNumber(printed.number(), episode.id())
                            && (titled.isEmpty() || titled.contains(episode));
                } else if (!titled.isEmpty()) {
                    fits = titled.equals(List.of(episode))
                            && (report.printed.size() == 1 || atItsTime(printed).equals(titled));
                } else {
                    boolean alone = transmission.episodes.size() == 1
                            && reports.stream()
                                            .mapToInt(any -> any.printed.size())
                                            .sum()
                                    == 1
                            && (printed.facts().recordedAt() == null || episode.time() == null)
                            && !report.title.matches("(?i).*(presenting|current).*");
                    fits = alone || atItsTime(printed).equals(List.of(episode));
                }
                if (fits && !used.contains(printed)) {
                    fitting.add(printed);
                }
            }
        }
        return fitting.stream()
                .min(Comparator.comparing(printed -> printed.leads().isEmpty()))
                .orElse(null);
    }

    private List<Transmission.Episode> atItsTime(PrintedEpisode printed) {
        LocalDateTime time = printed.facts().recordedAt();
        return transmission.episodes.stream()
                .filter(episode -> time != null
                        && episode.time() != null
                        && Duration.between(time, episode.time()).abs().toSeconds() < 60)
                .toList();
    }

    /** The episodes whose IDs stand in a report's title. A date or a time there holds no ID. */
    private List<Transmission.Episode> titled(String wholeTitle) {
        String title = wholeTitle.replaceAll("\\d+[-/.:]\\w+[-/.:]\\d+|\\d+:\\d\\d|\\d+ of \\d+", " ");
        return transmission.episodes.stream()
                .filter(episode -> !episode.id().isEmpty()
                        && Pattern.compile("(?i)(?<![\\p{L}\\d])0*"
                                        + Pattern.quote(episode.id().replaceFirst("^0+(?=.)", "")) + "(?![\\p{L}\\d])")
                                .matcher(title)
                                .find())
                .toList();
    }

    /** The episodes whose IDs are printed over some strips. */
    private List<Transmission.Episode> numbered(List<PrintedEpisode> strips) {
        return transmission.episodes.stream()
                .filter(episode -> strips.stream()
                        .anyMatch(printed -> printed.number() != null && isSameNumber(printed.number(), episode.id())))
                .toList();
    }

    private static boolean isSameNumber(String printed, String id) {
        return printed.replaceFirst("^0+", "").equalsIgnoreCase(id.replaceFirst("^0+", ""))
                || printed.equals(id.replaceFirst("^\\D+0*", ""));
    }

    private EpisodeFacts facts(Transmission.Episode episode) {
        return transmission
                .facts()
                .orElse(new EpisodeFacts(null, null, null, episode.time(), episode.trigger(), null, null));
    }

    private SignalFile opened(PrintedEpisode printed, EpisodeFacts facts, String key, Consumer<Warning> warnings) {
        String printedId = printed.facts().patientId();
        if (printedId != null && !transmission.patientIds.isEmpty() && !transmission.patientIds.contains(printedId)) {
            warnings.accept(FACTS.because(
                    "The report gives another patient ID than the message does; check that it is this patient's"));
        }
        return printed.open(file, facts.orElse(printed.facts()), key, warnings);
    }

    private static String failureOf(List<Read> candidates) {
        return candidates.stream()
                        .flatMap(report -> report.printed.stream())
                        .anyMatch(printed -> !printed.leads().isEmpty())
                ? "no strip of the reports is plainly this episode's"
                : "the report gave none: "
                        + candidates.stream()
                                .map(report -> report.printed.isEmpty()
                                        ? report.failure
                                        : report.printed.get(0).doubt())
                                .findFirst()
                                .orElse("");
    }

    private SignalFile withoutTrace(
            EpisodeFacts facts, String key, List<Read> candidates, String why, Consumer<Warning> warnings) {
        warnings.accept(NO_TRACE.because("There is no trace, since " + why));
        List<Provenance.Document> documents = candidates.stream()
                .flatMap(report -> Stream.ofNullable(report.document))
                .toList();
        return new SignalFile(
                file,
                List.of(),
                facts,
                null,
                channel ->
                        new Provenance(Provenance.Medium.NONE, documents, 0, key, "", List.of(), List.of(), List.of()));
    }
}
