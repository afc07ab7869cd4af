package org.rhythmdesk.io.strip;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;

/** Turns the sheets of a document into episodes. Each has the right trace, or none and the reason. */
public final class Strips {
    /** A line with fewer points in a second than this is a chart. */
    private static final double LOWEST_RATE_HZ = 45;

    private static final String APART =
            "Nothing shows that the rows continue each other, so each is an episode of its own";

    /** The leads of some strips, or else why there are none. */
    private record Reading(
            List<RecoveredLead> leads, @Nullable String doubt) {
        Reading assuming(String assumption) {
            return new Reading(
                    leads.stream()
                            .map(lead -> new RecoveredLead(
                                    lead.lead(),
                                    lead.rows(),
                                    lead.markers(),
                                    Stream.concat(lead.assumptions().stream(), Stream.of(assumption))
                                            .toList()))
                            .toList(),
                    doubt);
        }
    }

    private Strips() {}

    /** @throws NotARecordingException if no page holds a strip */
    public static List<PrintedEpisode> read(
            Path file,
            Provenance.Document document,
            List<Sheet> sheets,
            Function<String, PaperSettings> settingsByLayout)
            throws NotARecordingException {
        List<PrintedEpisode> episodes = new ArrayList<>();
        String digest = Digests.of(document.content());
        EpisodeFacts patient = sheets.stream()
                .limit(2)
                .map(sheet -> ReportText.patient(
                        sheet.lines().stream().map(Text::words).toList()))
                .reduce(
                        EpisodeFacts.NONE,
                        (first, second) -> first.patientId() == null
                                        || second.patientId() == null
                                        || first.patientId().equals(second.patientId())
                                ? first.orElse(second)
                                : first);
        for (List<Strip> section : Sections.of(strips(sheets))) {
            Strip first = section.get(0);
            EpisodeFacts named = ReportText.patient(first.preamble());
            boolean other = named.patientId() != null && !named.patientId().equals(patient.patientId());
            patient = other ? named : named.orElse(patient);
            PaperSettings settings = settingsByLayout.apply(layout(section));
            Reading whole = read(section, sheets, settings);
            boolean joined = settings.channels() == 0
                    && !settings.bottomFirst()
                    && whole.leads.size() == 1
                    && whole.leads.get(0).rows().size() == section.size();
            boolean apart = joined && !Continuity.holds(section);
            for (List<Strip> rows : apart ? section.stream().map(List::of).toList() : List.of(section)) {
                Reading reading = apart ? read(rows, sheets, settings).assuming(APART) : whole;
                Strip top = rows.get(0);
                episodes.add(new PrintedEpisode(
                        document,
                        digest + "/" + (episodes.size() + 1),
                        top.sheet().medium(),
                        ReportText.episodeNumber(top.preamble()),
                        facts(top).orElse(patient),
                        top.sheet().page(),
                        layout(section),
                        reading.leads,
                        reading.doubt,
                        reading.leads.isEmpty() ? choices(rows) : List.of()));
            }
        }
        if (episodes.isEmpty()) {
            throw new NotARecordingException(
                    file,
                    "it is a " + (document.mediaType().endsWith("pdf") ? "PDF" : "picture")
                            + " in which no ECG strip was found"
                            + sheets.stream()
                                    .map(Sheet::doubt)
                                    .filter(Objects::nonNull)
                                    .findFirst()
                                    .map(": "::concat)
                                    .orElse(""));
        }
        return episodes;
    }

    /**
     * The parts of a file that is one document.
     *
     * @param envelope what the file says around the document. Its time counts only for a lone episode that prints none.
     */
    public static List<Part> asParts(Path file, List<PrintedEpisode> episodes, EpisodeFacts envelope) {
        EpisodeFacts timed = episodes.size() == 1 ? envelope : EpisodeFacts.NONE;
        return episodes.stream()
                .<Part>map(episode -> warnings -> episode.open(
                        file,
                        FactFields.around(envelope.withRecordedAt(null), episode.facts())
                                .orElse(timed),
                        episode.key(),
                        warnings))
                .toList();
    }

    private static Reading read(List<Strip> section, List<Sheet> sheets, PaperSettings settings) {
        try {
            List<RecoveredLead> leads = leads(section, settings);
            // The pages of a scan are alike, so what went wrong on one may have gone unnoticed on another.
            String doubt = sheets.stream()
                    .filter(sheet -> section.get(0).isPicture()
                            && settings.channels() == 0
                            && !sheet.rows().isEmpty())
                    .map(Sheet::doubt)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            return new Reading(doubt == null ? leads : List.of(), doubt);
        } catch (DoubtException doubtful) {
            return new Reading(List.of(), doubtful.getMessage());
        }
    }

    /** A caption is nearer to its strip than any heading, which may give the start of the whole recording. */
    private static EpisodeFacts facts(Strip first) {
        EpisodeFacts headed = ReportText.episode(first.preamble());
        Caption caption = first.caption();
        if (caption == null || first.times() != null || ReportText.episodeNumber(first.preamble()) != null) {
            return headed;
        }
        LocalDateTime heading = headed.recordedAt();
        return headed.withRecordedAt(
                caption.date() != null
                        ? caption.date().atTime(caption.time())
                        : heading != null && heading.toLocalTime().equals(caption.time()) ? heading : null);
    }

    /** The rows among which a user can choose: those of the first paper, or else of the first page. */
    private static List<Provenance.Row> choices(List<Strip> section) {
        List<Strip> onPaper =
                section.stream().filter(section.get(0)::sharesPaperWith).toList();
        List<Strip> rows = onPaper.size() > 1
                ? onPaper
                : section.stream().filter(section.get(0)::sharesPageWith).toList();
        return rows.size() > 1 ? rows.stream().map(Joining::onPage).toList() : List.of();
    }

    private static List<RecoveredLead> leads(List<Strip> section, PaperSettings settings) throws DoubtException {
        if (settings.mmPerSecond() == null) {
            checkIsEcg(section);
        }
        Set<String> assumptions = new LinkedHashSet<>();
        List<RecoveredLead> leads = new ArrayList<>();
        DoubtException doubt = new DoubtException("no lead is long enough");
        for (Map.Entry<String, List<Strip>> lead :
                new Arrangement(section, settings, assumptions).leads().entrySet()) {
            try {
                leads.add(new Joining(lead.getValue(), settings, assumptions).join(lead.getKey()));
            } catch (DoubtException ofThisLead) {
                doubt = ofThisLead;
            }
        }
        if (leads.isEmpty()) {
            throw doubt;
        }
        return leads;
    }

    /** Where only the grid says that a line is an ECG, the line itself must bear that out. */
    private static void checkIsEcg(List<Strip> section) throws DoubtException {
        for (Strip strip : section) {
            if (strip.pulse() != null
                    || !Double.isNaN(strip.stated().mmPerSecond())
                    || new Spikes(
                                    strip.curve(),
                                    strip.curve().left(),
                                    Scale.of(strip, PaperSettings.NONE).second())
                            .resembleBeats()) {
                return;
            }
        }
        throw new DoubtException("nothing states the scale, and at 25 mm/s the line does not look like heartbeats");
    }

    /** Every strip of the document in reading order, without the charts. */
    private static List<Strip> strips(List<Sheet> sheets) {
        List<List<Text>> lines = sheets.stream().map(Sheet::lines).toList();
        StatedScale carried =
                lines.stream().map(page -> StatedScale.at(page, 0)).reduce(StatedScale.NONE, StatedScale::orElse);
        double[] paperWidths = sheets.stream()
                .flatMap(sheet -> sheet.rows().stream())
                .filter(Strips::isOnEcgPaper)
                .mapToDouble(row -> row.curve().width())
                .toArray();
        Set<String> running = Caption.running(lines);
        List<Strip> strips = new ArrayList<>();
        List<String> preamble = new ArrayList<>();
        Pulse pulse = null;
        for (int page = 0; page < sheets.size(); page++) {
            Sheet sheet = sheets.get(page);
            double speed = StatedScale.at(lines.get(page), 0).orElse(carried).mmPerSecond();
            List<Row> rows = sheet.rows().stream()
                    .filter(row -> isStrip(row, sheet, speed, paperWidths))
                    .toList();
            Map<Row, TimeLabels> times = TimeLabels.of(sheet, rows);
            List<List<Text>> labels = LeadLabels.of(sheet, rows);
            List<@Nullable Caption> captions = Caption.of(rows, lines.get(page), running);
            Deque<Text> unread = new ArrayDeque<>(lines.get(page));
            for (int i = 0; i < rows.size(); i++) {
                Row row = rows.get(i);
                while (!unread.isEmpty() && unread.element().y() < row.level()) {
                    preamble.add(unread.remove().words());
                }
                StatedScale stated =
                        StatedScale.at(lines.get(page), row.level()).orElse(carried);
                Pulse own = pulseOf(row, sheet);
                boolean sameScale =
                        !(Math.abs(stated.mmPerMillivolt() - carried.mmPerMillivolt()) > 0) && !stated.unclearGain();
                pulse = own != null ? own : sameScale ? pulse : null;
                carried = own == null ? stated : stated.withLabelOf(own, sheet.texts());
                strips.addAll(LeadLabels.cut(
                        new Strip(
                                sheet,
                                row,
                                null,
                                pulse,
                                carried,
                                times.get(row),
                                captions.get(i),
                                List.copyOf(preamble)),
                        labels.get(i)));
                preamble.clear();
            }
            unread.forEach(line -> preamble.add(line.words()));
        }
        return strips;
    }

    private static boolean isOnEcgPaper(Row row) {
        return row.paper() != null && row.paper().isEcgPaper();
    }

    private static boolean isStrip(Row row, Sheet sheet, double statedSpeed, double[] paperWidths) {
        if (row.curve().step() > 1.2 * (Double.isNaN(statedSpeed) ? 25 : statedSpeed) / LOWEST_RATE_HZ) {
            return false;
        }
        if (isOnEcgPaper(row)) {
            return true;
        }
        if (paperWidths.length > 0) {
            return row.paper() == null
                    && Arrays.stream(paperWidths)
                            .anyMatch(width -> Math.abs(width - row.curve().width()) < 0.5);
        }
        double second = Double.isNaN(statedSpeed) ? 25 : statedSpeed;
        Predicate<Row> beating =
                other -> new Spikes(other.curve(), other.curve().left(), second).resembleBeats();
        // Without ECG paper, a row without beats counts if it is laid out like one that has them.
        return pulseOf(row, sheet) != null && !Double.isNaN(statedSpeed) && row.paper() == null
                || sheet.rows().stream()
                        .filter(other ->
                                Math.abs(other.curve().left() - row.curve().left()) < 15
                                        && (other.paper() == null) == (row.paper() == null))
                        .anyMatch(beating);
    }

    private static @Nullable Pulse pulseOf(Row row, Sheet sheet) {
        return sheet.pulses().stream()
                .filter(pulse -> sheet.rows().stream().anyMatch(any -> pulse.adjoins(any.curve())))
                .min(Comparator.comparingDouble(pulse -> Math.abs(pulse.base() - row.level())))
                .orElse(null);
    }

    /** Names what documents of one kind have in common, and holds nothing about the patient. */
    private static String layout(List<Strip> section) {
        Strip first = section.get(0);
        Paper paper = first.row().paper();
        Pulse pulse = first.pulse();
        return String.format(
                Locale.ROOT,
                "%s paper %d by %d, pulse %d by %d, %s mm/s, %s mm/mV",
                first.sheet().medium().id(),
                Math.round((paper == null ? first.curve().width() : paper.right() - paper.left()) / 5),
                paper == null ? 0 : Math.round(paper.height() / 5),
                pulse == null ? 0 : Math.round(pulse.width() / 2.5),
                pulse == null ? 0 : Math.round(pulse.height() / 2.5),
                first.stated().mmPerSecond(),
                first.stated().mmPerMillivolt());
    }
}
