package org.rhythmdesk.io.excel;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Zips;
import org.rhythmdesk.task.UserException;

/** Turns the visible sheets of a workbook into lines of cells between tabs. A formula gives its stored result. */
public final class Workbook {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+])[^]]*]|(?i)general");
    private static final Pattern DATE_CODES = Pattern.compile("(?i)[ydhs]");
    private static final DateTimeFormatter DATE_TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT);
    private static final int MOST_EMPTY_CELLS = 20_000_000;
    private static final int MOST_CHARACTERS = 250_000_000;
    private static final double MICROSECONDS_A_DAY = 86_400e6;

    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private final LocalDateTime dayZero;
    private final Path file;
    private long emptyCells;
    private long characters;

    private Workbook(Path file, boolean from1904) {
        this.file = file;
        dayZero = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    }

    public static boolean isWorkbook(Path file, byte[] head) {
        return Zips.names(file, head).contains("xl/workbook.xml");
    }

    /** The text of each sheet, in which a line has the number of its row. */
    public static List<String> sheets(Path file) throws IOException, UserException {
        try (ZipFile zip = Zips.open(file)) {
            Limits.checkHeld(file, Zips.checkedSize(file, zip));
        }
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
            Workbook workbook = new Workbook(file, book.isDate1904());
            List<String> texts = new ArrayList<>();
            for (Sheet sheet : book.getSheets().toList()) {
                if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
                    texts.add(workbook.text(sheet));
                }
            }
            return texts;
        } catch (RuntimeException e) {
            throw new UserException(file + ": the workbook is damaged; save it again, or as CSV", e);
        }
    }

    private String text(Sheet sheet) throws IOException, UserException {
        StringBuilder text = new StringBuilder();
        try (Stream<Row> rows = sheet.openStream()) {
            int line = 1;
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); line++) {
                Row row = each.next();
                emptyCells += Math.max(0, row.getRowNum() - line) + row.getCellCount() - row.getPhysicalCellCount();
                if (emptyCells > MOST_EMPTY_CELLS) {
                    throw new UserException(
                            file,
                            "its cells lie far apart, with more empty ones between them than the limit of "
                                    + MOST_EMPTY_CELLS / 1_000_000 + " million");
                }
                for (; line < row.getRowNum(); line++) {
                    text.append('\n');
                }
                for (int c = 0; c < row.getCellCount(); c++) {
                    String cell = row.getOptionalCell(c).map(this::text).orElse("");
                    count(cell);
                    text.append(cell).append('\t');
                }
                text.append('\n');
            }
        }
        return text.toString();
    }

    /** Many cells can share one stored text, so the file's size says little about that of its sheets. */
    private void count(String cell) throws UserException {
        characters += cell.length();
        if (characters > MOST_CHARACTERS) {
            throw new UserException(
                    file,
                    "its cells hold more characters than the limit of " + MOST_CHARACTERS / 1_000_000 + " million");
        }
        if (!cell.isEmpty()) {
            // A growing text is held up to three times over.
            Limits.checkHeld(file, 3.0 * characters);
        }
    }

    private String text(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            String text = cell.getText().replaceAll("\\p{Cntrl}", " ");
            return text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
        }
        String format = cell.getDataFormatString();
        if (format == null
                || !dateFormats.computeIfAbsent(
                        format,
                        code -> DATE_CODES
                                .matcher(LITERALS.matcher(code).replaceAll(""))
                                .find())) {
            return number.toString();
        }
        // Days since 1899 are exact only to about a microsecond, so they are rounded to ten.
        long micros = 10 * Math.round(number.doubleValue() * MICROSECONDS_A_DAY / 10);
        String moment = DATE_TIME.format(dayZero.plus(micros, ChronoUnit.MICROS));
        return number.doubleValue() < 1 ? moment.substring(moment.indexOf(' ') + 1) : moment;
    }
}
