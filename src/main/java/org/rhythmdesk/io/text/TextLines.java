package org.rhythmdesk.io.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.task.UserException;

/**
 * A text file as lines with one row of samples each, however it was written.
 *
 * @param head the first lines, repaired
 * @param later some lines from further on, repaired
 * @param sampleRow a row of the head as it was written
 */
record TextLines(Source source, UnaryOperator<String> repair, List<String> head, List<String> later, String sampleRow) {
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
        TextLines lines = of(() -> TextDecoding.open(file));
        if (lines.head.size() >= Layout.LEAST_ROWS || lines.head.stream().noneMatch(TextLines::holdsSignal)) {
            return lines;
        }
        String turned =
                turned(TextDecoding.read(file, MOST_ROW_FILE_BYTES).lines().toList());
        return of(() -> new BufferedReader(new StringReader(turned)));
    }

    private static TextLines of(Source source) throws IOException {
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
                head.isEmpty() ? "" : head.get(head.size() / 2));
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
}
