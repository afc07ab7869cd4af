package org.rhythmdesk.io.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.timing.Pieces;
import org.rhythmdesk.task.UserException;

/**
 * A text file as lines with one row of samples each, however it was written.
 *
 * @param head the first lines, repaired
 * @param later some lines from further on, repaired
 * @param sampleRow a row of the head as it was written
 * @param rows counts the rows of a large file without parsing them, and gives 0 for a small one
 */
record TextLines(
        Source source,
        UnaryOperator<String> repair,
        List<String> head,
        List<String> later,
        String sampleRow,
        Channel.Length rows) {
    private static final int LARGE_FILE_BYTES = 16 << 20;
    private static final int HEAD_LINES = 1500;
    private static final int LATER_LINES = 300;
    private static final int HEAD_CHARS = 1 << 20;
    private static final int MOST_ROW_FILE_BYTES = 512 << 20;
    private static final int MOST_ROW_SIGNALS = 24;

    /** Opens the lines before their repair. */
    interface Source {
        BufferedReader open() throws IOException;
    }

    static TextLines of(Path file) throws IOException, UserException {
        TextLines lines = of(() -> TextDecoding.open(file), new RowCount(file));
        return lines.runsAlongRows() ? turned(file, TextDecoding.read(file, MOST_ROW_FILE_BYTES)) : lines;
    }

    static TextLines of(Path file, String text) throws IOException, UserException {
        TextLines lines = of(() -> new BufferedReader(new StringReader(text)), () -> 0);
        return lines.runsAlongRows() ? turned(file, text) : lines;
    }

    private boolean runsAlongRows() {
        return head.size() < Layout.LEAST_ROWS && head.stream().anyMatch(TextLines::holdsSignal);
    }

    private static TextLines turned(Path file, String text) throws IOException, UserException {
        String turned = turned(file, text.lines().toList());
        return of(() -> new BufferedReader(new StringReader(turned)), () -> 0);
    }

    /** Counts the lines that hold a digit, once. */
    private static final class RowCount implements Channel.Length {
        private final Path file;
        private long rows = -1;

        RowCount(Path file) {
            this.file = file;
        }

        @Override
        public long samples() throws IOException {
            if (rows < 0) {
                rows = Files.size(file) < LARGE_FILE_BYTES ? 0 : count();
            }
            return rows;
        }

        private long count() throws IOException {
            long count = 0;
            boolean digit = false;
            byte[] block = new byte[1 << 16];
            try (InputStream in = Files.newInputStream(file)) {
                for (int read = in.read(block); read > 0; read = in.read(block)) {
                    for (int i = 0; i < read; i++) {
                        boolean end = block[i] == '\n' || block[i] == '\r';
                        count += end && digit ? 1 : 0;
                        digit = !end && (digit || block[i] >= '0' && block[i] <= '9');
                    }
                }
            }
            return count + (digit ? 1 : 0);
        }
    }

    private static TextLines of(Source source, Channel.Length rows) throws IOException {
        List<String> start = start(source);
        List<String> head = start.subList(0, Math.min(start.size(), HEAD_LINES));
        UnaryOperator<String> repair = RowRepair.neededBy(head);
        int stride = (start.size() - head.size()) / LATER_LINES + 1;
        return new TextLines(
                source,
                repair,
                head.stream().map(repair).toList(),
                IntStream.iterate(head.size(), i -> i < start.size(), i -> i + stride)
                        .mapToObj(start::get)
                        .map(repair)
                        .toList(),
                head.isEmpty() ? "" : head.get(head.size() / 2),
                rows);
    }

    private static List<String> start(Source source) throws IOException {
        char[] chars = new char[HEAD_CHARS];
        int count = 0;
        try (BufferedReader in = source.open()) {
            for (int read = 0; read >= 0 && count < chars.length; count += Math.max(0, read)) {
                read = in.read(chars, count, chars.length - count);
            }
        }
        List<String> lines = new String(chars, 0, count).lines().toList();
        return count == chars.length && lines.size() > Layout.LEAST_ROWS ? lines.subList(0, lines.size() - 1) : lines;
    }

    private static boolean holdsSignal(String line) {
        return line.chars().filter(Character::isDigit).count() > Math.max(2 * Layout.LEAST_ROWS, line.length() / 4);
    }

    /** Turns a file with a signal in each row into one with a signal in each column, below its title rows. */
    private static String turned(Path file, List<String> lines) throws UserException {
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
        if (followEachOther(signals)) {
            throw new UserException(
                    file, "its rows are consecutive pieces of one signal; save it with one sample in each row");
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

    private static boolean followEachOther(List<List<String>> rows) {
        int length = rows.isEmpty() ? 0 : rows.get(0).size();
        int whole = (int) rows.stream().takeWhile(row -> row.size() == length).count();
        char mark = whole < 2 ? '.' : Numbers.decimalMark(rows.get(0).subList(0, Layout.LEAST_ROWS));
        return whole >= Pieces.LEAST_CERTAIN
                && Pieces.followEachOther(whole, length, (row, i) -> {
                    String cell = rows.get(row).get(i);
                    return cell.isEmpty() ? Double.NaN : Numbers.parse(cell, 0, cell.length(), mark);
                });
    }
}
