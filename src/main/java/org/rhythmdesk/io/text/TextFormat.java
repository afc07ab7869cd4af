package org.rhythmdesk.io.text;

import static org.rhythmdesk.recording.Warning.Kind.AMPLITUDE;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads columns or rows of numbers. Time and counter columns are no channels, so channel 0 is the first signal. */
public final class TextFormat implements Format {
    private static final Map<Pattern, String> FOREIGN = Map.of(
            Pattern.compile("\\s*\\[?\\s*\\{\\s*\""), "it is JSON; save its samples as CSV",
            Pattern.compile("(?i)\\s*<(\\?xml|!doctype|html)"),
                    "it is XML or a web page; export the samples as EDF, WFDB or CSV",
            Pattern.compile("\\W*MSH\\|"), "it is an HL7 message with a damaged header");
    private static final Pattern OPENBCI_CHANNEL = Pattern.compile("(?i)EXG\\hChannel\\h\\d+");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return TextDecoding.isText(head);
    }

    /** Its first row names an ECG, and a number stands below that name. */
    @Override
    public boolean isPlainlyRecording(Path file) throws IOException {
        List<List<String>> rows = TextDecoding.decode(TextDecoding.head(file, 1024))
                .lines()
                .limit(2)
                .map(line -> List.of(line.split("[,;\\t]", -1)))
                .toList();
        return rows.size() == 2
                && IntStream.range(0, Math.min(rows.get(0).size(), rows.get(1).size()))
                        .anyMatch(c -> Column.namesEcg(rows.get(0).get(c))
                                && Numbers.isNumber(rows.get(1).get(c).strip()));
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        String head = TextDecoding.decode(TextDecoding.head(file, 64));
        for (Map.Entry<Pattern, String> foreign : FOREIGN.entrySet()) {
            if (foreign.getKey().matcher(head).lookingAt()) {
                throw new NotARecordingException(file, foreign.getValue());
            }
        }
        return open(file, TextLines.of(file), warnings);
    }

    /** Reads a text that stands for a file's content, such as a sheet of a workbook. */
    public static SignalFile open(Path file, String text, Consumer<Warning> warnings)
            throws IOException, UserException {
        return open(file, TextLines.of(file, text), warnings);
    }

    private static SignalFile open(Path file, TextLines lines, Consumer<Warning> warnings) throws UserException {
        Layout layout = Layout.of(file, lines);
        layout.warnings().forEach(warnings);
        TitleRows titles = TitleRows.of(layout.titles(), warnings);
        ColumnRoles roles = ColumnRoles.of(file, layout, titles.rateHz());
        double likelyRateHz = roles.likelyRateHz();
        List<Channel> channels = new ArrayList<>();
        for (Column signal : roles.signals()) {
            String name = !signal.name().isEmpty()
                    ? signal.name()
                    : !titles.leadName().isEmpty() ? titles.leadName() : "signal " + channels.size();
            Scaling scaling = scaling(signal, titles, layout.titles(), warnings);
            channels.add(new Channel(
                    name,
                    likelyRateHz,
                    scaling.unit,
                    new TextSignal(file, lines, layout, roles, signal, scaling.factor, warnings),
                    lines.rows()));
        }
        LocalDateTime start = layout.start() != null ? layout.start() : roles.unixStart();
        return new SignalFile(
                file, channels, titles.facts().orElse(new EpisodeFacts(null, null, null, start, null, null, null)));
    }

    /** A column's numbers times the factor are in the unit. */
    private record Scaling(double factor, String unit) {}

    /**
     * A scale that the titles give in words holds for whole numbers without a unit of their own. Where it may or may not
     * have been applied already, the user is told.
     */
    private static Scaling scaling(Column signal, TitleRows titles, List<String> lines, Consumer<Warning> warnings) {
        OptionalDouble own = StatedScale.inHeading(signal.name());
        if (own.isPresent()) {
            return new Scaling(own.getAsDouble(), "mV");
        }
        boolean voltage = Units.isVoltage(signal.unit());
        String unit = signal.unit().isEmpty() ? unitOf(signal, titles) : signal.unit();
        Optional<String> mention = StatedScale.mention(lines);
        if (mention.isEmpty() || !Units.canBeVoltage(unit)) {
            return new Scaling(1, unit);
        }
        OptionalDouble stated = StatedScale.in(lines);
        boolean counts = Arrays.stream(signal.head()).allMatch(value -> value == Math.rint(value));
        if (stated.isPresent() && counts && !voltage) {
            return new Scaling(stated.getAsDouble(), "mV");
        }
        if (stated.isPresent() && !counts && Units.isVoltage(unit)) {
            return new Scaling(1, unit);
        }
        warnings.accept(AMPLITUDE.because(
                "The scale in \"" + mention.get().strip() + "\" was not applied; check the amplitude"));
        return new Scaling(1, voltage ? unit : "");
    }

    /** OpenBCI's files never say that their EXG channels are in microvolts. */
    private static String unitOf(Column signal, TitleRows titles) {
        return OPENBCI_CHANNEL.matcher(signal.name()).matches() ? "uV" : titles.unit();
    }
}
