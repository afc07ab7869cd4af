package org.rhythmdesk.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;

/** DejaVu Sans Condensed, which has every European script, embedded in one document. */
final class PdfFont {
    private static final String FOLDER = "/net/sf/jasperreports/fonts/dejavu/";

    private final PDType0Font font;
    private final CmapLookup glyphs;

    PdfFont(PDDocument document, boolean bold) throws IOException {
        String name = bold ? "DejaVuSansCondensed-Bold.ttf" : "DejaVuSansCondensed.ttf";
        try (InputStream in = requireNonNull(PdfFont.class.getResourceAsStream(FOLDER + name), name)) {
            var parsed = new TTFParser().parse(new RandomAccessReadBuffer(in));
            // Ligatures would make a name unsearchable.
            parsed.setEnableGsub(false);
            document.registerTrueTypeFontForClosing(parsed);
            font = PDType0Font.load(document, parsed, true);
            glyphs = parsed.getUnicodeCmapLookup();
        }
    }

    /** In the unit of {@code size}. */
    double width(String text, double size) throws IOException {
        return font.getStringWidth(printable(text)) / 1000 * size;
    }

    /** One line, on a page whose y grows downwards. */
    void show(PDPageContentStream page, String text, double x, double baseline, double size) throws IOException {
        page.beginText();
        page.setFont(font, (float) size);
        page.setTextMatrix(new Matrix(1, 0, 0, -1, (float) x, (float) baseline));
        page.showText(printable(text));
        page.endText();
    }

    /** Breaks text into lines of at most this width, inside a word only if it must. */
    List<String> wrap(String text, double width, double size) throws IOException {
        List<String> lines = new ArrayList<>();
        String rest = printable(text).strip();
        while (!rest.isEmpty()) {
            int end = 0;
            for (double used = 0; end < rest.length(); ) {
                int next = rest.offsetByCodePoints(end, 1);
                used += width(rest.substring(end, next), size);
                if (used > width && end > 0) {
                    break;
                }
                end = next;
            }
            int space = end < rest.length() ? rest.lastIndexOf(' ', end) : -1;
            end = space > 0 ? space : end;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).strip();
        }
        return lines;
    }

    /** Control characters become spaces, and a character that the font lacks becomes the replacement sign. */
    private String printable(String text) {
        StringBuilder result = new StringBuilder();
        Normalizer.normalize(text, Normalizer.Form.NFC)
                .codePoints()
                .forEach(code -> result.appendCodePoint(
                        Character.isISOControl(code) ? ' ' : glyphs.getGlyphId(code) == 0 ? '\ufffd' : code));
        return result.toString();
    }
}
