package org.rhythmdesk.io.idco;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.pdf.PdfReport;
import org.rhythmdesk.io.picture.PictureFormat;
import org.rhythmdesk.io.picture.Pictures;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.io.strip.ReportText;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.task.UserException;

/**
 * Tells which strips are which episode's. A printed number decides; else the report's group, unless the printed time or
 * trigger speaks against it; else a printed time that only this episode has. Being the only ones proves nothing.
 */
final class ReportMatching {
    private static final Duration SAME_TIME = Duration.ofSeconds(90);

    /** A report as read. It has no document if it is none that can be shown, and no strips if {@code failure} says why. */
    record Read(Report report, Provenance.@Nullable Document document, List<PrintedEpisode> printed, String failure) {
        /** The number over a strip, or else in the title of a report that holds only that strip. */
        @Nullable
        String numberOf(PrintedEpisode strip) {
            return strip.number() != null || printed.size() > 1
                    ? strip.number()
                    : ReportText.episodeNumber(List.of(report.title()));
        }
    }

    final List<Read> reports;
    private final List<Group> episodes;
    /** Older senders only count their reports where the profile has the episode's group. One misfit shows that. */
    private final boolean groupsLink;

    ReportMatching(
            Path file, List<Report> sent, List<Group> episodes, Function<String, PaperSettings> settingsByLayout) {
        this.episodes = episodes;
        reports = sent.stream()
                .map(report -> read(file, report, settingsByLayout))
                .toList();
        groupsLink = reports.stream()
                .filter(read -> !read.report.group().isEmpty())
                .allMatch(read -> linked(read)
                        .filter(episode -> read.printed.isEmpty()
                                || read.printed.stream().anyMatch(strip -> !speaksAgainst(read, strip, episode)))
                        .isPresent());
    }

    private static Read read(Path file, Report report, Function<String, PaperSettings> settingsByLayout) {
        byte[] content = report.content();
        String type = PdfFormat.isPdf(content) ? PdfFormat.MEDIA_TYPE : PictureFormat.mediaType(content);
        if (type == null) {
            return new Read(
                    report,
                    null,
                    List.of(),
                    report.data().isEmpty()
                            ? "it is kept outside the message, and is never fetched"
                            : "it is damaged, or neither a PDF nor a picture");
        }
        Provenance.Document document = new Provenance.Document(type, content);
        try {
            return new Read(
                    report,
                    document,
                    PdfFormat.isPdf(content)
                            ? PdfReport.episodes(file, content, settingsByLayout)
                            : Pictures.episodes(file, content, settingsByLayout),
                    "");
        } catch (UserException unreadable) {
            return new Read(
                    report,
                    document,
                    List.of(),
                    String.valueOf(unreadable.getMessage()).replace(file + ": ", ""));
        }
    }

    private Optional<Group> linked(Read read) {
        List<Group> named = episodes.stream()
                .filter(episode -> !episode.name.isEmpty() && episode.name.equals(read.report.group()))
                .toList();
        return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
    }

    /** Whether a report was sent for an episode, whatever it holds. */
    boolean isFor(Read read, Group episode) {
        return groupsLink && linked(read).filter(episode::equals).isPresent();
    }

    /** An episode's strips, or null if nothing shows which they are. */
    @Nullable
    PrintedEpisode stripsOf(Group episode) {
        List<PrintedEpisode> numbered = new ArrayList<>();
        List<PrintedEpisode> others = new ArrayList<>();
        for (Read read : reports) {
            for (PrintedEpisode strip : read.printed) {
                if (speaksAgainst(read, strip, episode)) {
                    continue;
                }
                if (read.numberOf(strip) != null && !episode.id().isEmpty()) {
                    numbered.add(strip);
                } else if (isFor(read, episode) || atItsTime(strip).equals(List.of(episode))) {
                    others.add(strip);
                }
            }
        }
        List<PrintedEpisode> timed = others.stream()
                .filter(strip -> atItsTime(strip).contains(episode))
                .toList();
        List<PrintedEpisode> fitting =
                !numbered.isEmpty() ? numbered : timed.size() == 1 ? timed : others.size() == 1 ? others : List.of();
        return fitting.stream()
                .filter(strip -> !strip.leads().isEmpty())
                .findFirst()
                .orElse(fitting.isEmpty() ? null : fitting.get(0));
    }

    private boolean speaksAgainst(Read read, PrintedEpisode strip, Group episode) {
        String number = read.numberOf(strip);
        if (number != null && !episode.id().isEmpty()) {
            return !isSameNumber(number, episode.id());
        }
        LocalDateTime printed = strip.facts().recordedAt();
        Moment time = episode.time();
        // The report may be printed in another zone than the message, unless its time is plainly another episode's.
        boolean otherTime = printed != null
                && time != null
                && !atItsTime(strip).contains(episode)
                && (!atItsTime(strip).isEmpty()
                        || !new Moment(time.written(), ZoneOffset.UTC).canBe(new Moment(printed, null), SAME_TIME));
        return otherTime
                || strip.facts().trigger() != null
                        && Message.triggerOf(episode) != null
                        && strip.facts().trigger() != Message.triggerOf(episode)
                || read.report.title().matches("(?i).*(presenting|current).*");
    }

    private List<Group> atItsTime(PrintedEpisode strip) {
        LocalDateTime printed = strip.facts().recordedAt();
        return episodes.stream()
                .filter(episode -> printed != null
                        && Optional.ofNullable(episode.time())
                                .filter(time -> Duration.between(printed, time.written())
                                                .abs()
                                                .compareTo(SAME_TIME)
                                        < 0)
                                .isPresent())
                .toList();
    }

    private static boolean isSameNumber(String printed, String id) {
        return printed.replaceFirst("^0+", "").equalsIgnoreCase(id.replaceFirst("^0+", ""))
                || printed.equals(id.replaceFirst("^\\D+0*", ""));
    }
}
