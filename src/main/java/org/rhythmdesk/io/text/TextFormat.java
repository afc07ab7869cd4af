package org.rhythmdesk.io.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.Format;
import org.rhythmdesk.io.source.NotARecordingException;
import org.rhythmdesk.io.source.SignalFile;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.TimeAxis;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;

/** Reads columns or rows of numbers. Time and counter columns are no channels, so channel 0 is the first signal. */
public final class TextFormat implements Format {
    private static final int HEAD_LINES = 1500;
    private static final int HEAD_CHARS = 1 << 20;
    private static final int MOST_ROW_FILE_BYTES = 512 << 20;
    private static final int MOST_ROW_SIGNALS = 24;

    /** Opens the file's text, a row a line. */
    interface Lines {
        BufferedReader open() throws IOException;
    }

    @Override
    public boolean recognises(Path file, byte[] head) {
        return TextDecoding.isText(head);
    }

    @Override
    public SignalFile open(Path file, Consumer<String> warnings) throws IOException, UserException {
        Lines lines = () -> TextDecoding.open(file);
        List<String> head = head(lines);
        if (head.size() < Layout.LEAST_ROWS
                && head.stream()
                        .anyMatch(
                                line -> line.chars().filter(Character::isDigit).count()
                                        > Math.max(2 * Layout.LEAST_ROWS, line.length() / 4))) {
            String turned =
                    turned(TextDecoding.read(file, MOST_ROW_FILE_BYTES).lines().toList());
            lines = () -> new BufferedReader(new StringReader(turned));
            head = head(lines);
        }
        Layout layout = Layout.of(file, head);
        TitleRows titles = TitleRows.of(layout.titles(), warnings);
        List<Column> signals = layout.columns().stream()
                .filter(column -> !column.isNamedTime()
                        && !column.isCounter()
                        && !(column.isRamp() && layout.columns().size() > 1))
                .toList();
        if (signals.isEmpty()) {
            throw new NotARecordingException(
                    file, "it holds times or counts, but no column of plain numbers that could be a signal");
        }
        Column time = timeColumn(layout.columns(), signals);
        double secondsPerUnit = time == null ? 1 : secondsPerUnit(time).orElseThrow();
        double rateHz = time == null || !Double.isNaN(titles.rateHz())
                ? titles.rateHz()
                : new TimeAxis(
                                Arrays.stream(time.head())
                                        .map(at -> at * secondsPerUnit)
                                        .sorted()
                                        .toArray(),
                                time.head().length)
                        .rateHz();
        List<Channel> channels = new ArrayList<>();
        for (Column signal : signals) {
            String name = !signal.name().isEmpty()
                    ? signal.name()
                    : !titles.leadName().isEmpty() ? titles.leadName() : "signal " + channels.size();
            channels.add(new Channel(
                    name,
                    rateHz,
                    signal.unit().isEmpty() ? unitOf(signal, titles) : signal.unit(),
                    new TextSignal(file, lines, layout, signal, time, secondsPerUnit, titles.rateHz(), warnings)));
        }
        return new SignalFile(
                file,
                channels,
                titles.facts().orElse(new EpisodeFacts(null, null, null, startOf(layout, time), null, null, null)));
    }

    /** OpenBCI's files never say that their EXG channels are in microvolts. */
    private static String unitOf(Column signal, TitleRows titles) {
        return signal.name().matches("(?i)EXG Channel \\d+") ? "uV" : titles.unit();
    }

    /** Of several, a number with a stated unit is best: beside it, a clock is usually that of a phone, and jitters. */
    private static @Nullable Column timeColumn(List<Column> columns, List<Column> signals) {
        return columns.stream()
                .filter(column -> !signals.contains(column)
                        && !column.isCounter()
                        && secondsPerUnit(column).isPresent()
                        && Arrays.stream(column.head()).distinct().count() > 1)
                .min(Comparator.comparingInt(
                        column -> column.clock() ? 1 : column.statedSeconds().isPresent() ? 0 : 2))
                .orElse(null);
    }

    private static OptionalDouble secondsPerUnit(Column time) {
        return time.statedSeconds().isPresent()
                ? time.statedSeconds()
                : TimeAxis.guessUnit(Arrays.stream(time.head()).sorted().toArray());
    }

    /** From a clock column, or from Unix time between 2001 and 2100, which is taken as UTC. */
    private static @Nullable LocalDateTime startOf(Layout layout, @Nullable Column time) {
        double seconds = time == null || time.clock()
                ? 0
                : time.head()[0] * secondsPerUnit(time).orElse(0);
        return layout.start() != null
                        || seconds < 1e9
                        || seconds > 4.1e9
                        || secondsPerUnit(Objects.requireNonNull(time)).orElse(0) > 1
                ? layout.start()
                : LocalDateTime.ofInstant(Instant.ofEpochMilli(Math.round(seconds * 1e3)), ZoneOffset.UTC);
    }

    /** Turns a file with a signal in each row into one with a signal in each column, below its title rows. */
    private static String turned(List<String> lines) {
        StringBuilder text = new StringBuilder();
        List<List<String>> signals = new ArrayList<>();
        for (String line : lines) {
            String bare = line.strip().replaceAll("^\\[|]$", "");
            char separator = "\t;|"
                    .chars()
                    .filter(c -> bare.indexOf(c) >= 0)
                    .mapToObj(c -> (char) c)
                    .findFirst()
                    .orElse(
                            bare.contains(", ") || bare.split(" +", Layout.LEAST_ROWS).length < Layout.LEAST_ROWS
                                    ? ','
                                    : Cells.SPACES);
            List<String> cells = new Cells(separator).of(bare).texts();
            if (cells.size() >= Layout.LEAST_ROWS && signals.size() < MOST_ROW_SIGNALS) {
                signals.add(cells);
            } else if (signals.isEmpty()) {
                text.append(line).append('\n');
            }
        }
        for (int i = 0; i < signals.stream().mapToInt(List::size).max().orElse(0); i++) {
            for (List<String> signal : signals) {
                text.append(i < signal.size() && !signal.get(i).isEmpty() ? signal.get(i) : "NaN")
                        .append('\t');
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static List<String> head(Lines lines) throws IOException {
        char[] chars = new char[HEAD_CHARS];
        int count = 0;
        try (BufferedReader in = lines.open()) {
            for (int read = 0; read >= 0 && count < chars.length; count += Math.max(0, read)) {
                read = in.read(chars, count, chars.length - count);
            }
        }
        List<String> head =
                new String(chars, 0, count).lines().limit(HEAD_LINES).toList();
        return count == chars.length && head.size() > Layout.LEAST_ROWS ? head.subList(0, head.size() - 1) : head;
    }
}
