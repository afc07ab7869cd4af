package org.rhythmdesk.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rhythmdesk.report.PdfSheets.Type;

/** A table whose cells wrap, and whose heading is repeated on each page. */
record PdfTable<R>(List<Column<R>> columns) {
    private static final int MOST_LINES = 6;

    /** One column, and how to fill its cell from a row. */
    record Column<R>(String title, double widthMm, Function<R, String> cell) {}

    void draw(PdfSheets sheets, List<R> rows) throws IOException {
        line(sheets, Column::title, Type.STRONG);
        for (R row : rows) {
            line(sheets, column -> column.cell.apply(row), Type.BODY);
        }
    }

    private void line(PdfSheets sheets, Function<Column<R>, String> text, Type type) throws IOException {
        List<List<String>> cells = new ArrayList<>();
        for (Column<R> column : columns) {
            List<String> lines = sheets.wrap(text.apply(column), column.widthMm - 2, type);
            cells.add(
                    lines.size() <= MOST_LINES
                            ? lines
                            : Stream.concat(lines.stream().limit(MOST_LINES - 1), Stream.of("…"))
                                    .toList());
        }
        double height =
                type.lineMm() * cells.stream().mapToInt(List::size).max().orElse(1) + 0.8;
        if (sheets.require(height) && !type.bold()) {
            line(sheets, Column::title, Type.STRONG);
        }
        double x = 0;
        for (int column = 0; column < columns.size(); column++) {
            for (int line = 0; line < cells.get(column).size(); line++) {
                sheets.text(cells.get(column).get(line), x, sheets.y() + (line + 1) * type.lineMm() - 0.6, type);
            }
            x += columns.get(column).widthMm;
        }
        sheets.advance(height);
        sheets.rule(0.1f, 0.75f);
    }
}
