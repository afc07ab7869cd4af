package org.rhythmdesk.report;

import static java.util.Objects.requireNonNull;

import java.awt.FontFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.text.Bidi;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Writes text in any script into one document. European scripts are set in DejaVu Sans Condensed, which is embedded.
 * The others are drawn by {@link ShapedText}, over invisible text that keeps them searchable.
 */
final class PdfFont {
    private static final String FOLDER = "/net/sf/jasperreports/fonts/dejavu/";

    private final PDType0Font font;
    private final CmapLookup glyphs;
    private final String resource;
    private final boolean bold;
    private @Nullable ShapedText shaper;
    private boolean shaperFailed;
    private boolean lackedCharacters;

    /** A stretch of a line with one direction and one way of drawing. */
    private record Run(String text, boolean shaped, boolean rightToLeft) {}

    PdfFont(PDDocument document, boolean bold) throws IOException {
        String name = bold ? "DejaVuSansCondensed-Bold.ttf" : "DejaVuSansCondensed.ttf";
        this.bold = bold;
        resource = FOLDER + name;
        try (InputStream in = open(resource)) {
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
        double width = 0;
        for (Run run : runs(text)) {
            width += width(run, size);
        }
        return width;
    }

    /** Whether any text so far had a character that no font on this computer has, which shows as the replacement sign. */
    boolean lackedCharacters() {
        return lackedCharacters;
    }

    /** One line, on a page whose y grows downwards. */
    void show(PDPageContentStream page, String text, double x, double baseline, double size) throws IOException {
        double left = x;
        for (Run run : runs(text)) {
            double width = width(run, size);
            if (run.shaped) {
                requireNonNull(shaper).fill(page, run.text, run.rightToLeft, left, baseline, size);
                showInvisibly(page, run, left, width, baseline, size);
            } else {
                page.beginText();
                page.setFont(font, (float) size);
                page.setTextMatrix(new Matrix(1, 0, 0, -1, (float) left, (float) baseline));
                page.showText(run.text);
                page.endText();
            }
            left += width;
        }
    }

    /** Each character stands where a reader expects it, as an unseen glyph that is marked with the real character. */
    private void showInvisibly(PDPageContentStream page, Run run, double x, double width, double baseline, double size)
            throws IOException {
        int[] characters = run.text.codePoints().toArray();
        double step = width / characters.length;
        page.saveGraphicsState();
        page.beginText();
        page.setFont(font, (float) size);
        page.setRenderingMode(RenderingMode.NEITHER);
        for (int i = 0; i < characters.length; i++) {
            int character = characters[run.rightToLeft ? characters.length - 1 - i : i];
            String standIn = glyphs.getGlyphId(character) != 0 && font.getStringWidth(Character.toString(character)) > 0
                    ? Character.toString(character)
                    : "_";
            beginActualText(page, character);
            page.setTextMatrix(new Matrix(
                    (float) (step / (font.getStringWidth(standIn) / 1000 * size)),
                    0,
                    0,
                    -1,
                    (float) (x + i * step),
                    (float) baseline));
            page.showText(standIn);
            page.endMarkedContent();
        }
        page.endText();
        page.restoreGraphicsState();
    }

    /** PDFBox would put the dictionary among the page's resources, where Poppler's viewers do not look for it. */
    @SuppressWarnings("deprecation")
    private static void beginActualText(PDPageContentStream page, int character) throws IOException {
        String text = HexFormat.of().formatHex(Character.toString(character).getBytes(StandardCharsets.UTF_16));
        page.appendRawCommands("/Span << /ActualText <" + text + "> >> BDC\n");
    }

    private double width(Run run, double size) throws IOException {
        return run.shaped
                ? requireNonNull(shaper).width(run.text, run.rightToLeft, size)
                : font.getStringWidth(run.text) / 1000 * size;
    }

    /** A line's runs from left to right, by the Unicode bidirectional algorithm. */
    private List<Run> runs(String line) {
        String text = printable(line);
        Bidi bidi = new Bidi(text, Bidi.DIRECTION_DEFAULT_LEFT_TO_RIGHT);
        List<Run> runs = new ArrayList<>();
        List<Byte> levels = new ArrayList<>();
        for (int start = 0, end; start < text.length(); start = end) {
            int level = bidi.getLevelAt(start);
            boolean rightToLeft = level % 2 == 1 && shaper != null;
            boolean shaped = rightToLeft || needsShaping(text.codePointAt(start));
            end = text.offsetByCodePoints(start, 1);
            while (end < text.length()
                    && bidi.getLevelAt(end) == level
                    && (rightToLeft
                            || isInvisible(text.codePointAt(end))
                            || needsShaping(text.codePointAt(end)) == shaped)) {
                end = text.offsetByCodePoints(end, 1);
            }
            String piece = text.substring(start, end);
            runs.add(new Run(shaped ? piece : piece.replaceAll("\\p{Cf}", ""), shaped, rightToLeft));
            levels.add((byte) level);
        }
        Run[] ordered = runs.toArray(Run[]::new);
        byte[] orderedLevels = new byte[ordered.length];
        IntStream.range(0, ordered.length).forEach(i -> orderedLevels[i] = levels.get(i));
        if (ordered.length > 1) {
            Bidi.reorderVisually(orderedLevels, 0, ordered, 0, ordered.length);
        }
        return List.of(ordered);
    }

    private boolean needsShaping(int character) {
        byte direction = Character.getDirectionality(character);
        return !isInvisible(character)
                && (glyphs.getGlyphId(character) == 0
                        || direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT
                        || direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC);
    }

    private static boolean isInvisible(int character) {
        return Character.getType(character) == Character.FORMAT;
    }

    /** Java's font system starts only when some text needs it. A server may lack its libraries. */
    private boolean canShape(int character) {
        if (shaper == null && !shaperFailed) {
            try (InputStream in = open(resource)) {
                shaper = new ShapedText(in, bold);
            } catch (IOException
                    | FontFormatException
                    | RuntimeException
                    | LinkageError
                    | InternalError
                    | java.awt.AWTError unavailable) {
                shaperFailed = true;
            }
        }
        return shaper != null && shaper.canShow(character);
    }

    private static InputStream open(String resource) {
        return requireNonNull(PdfFont.class.getResourceAsStream(resource), resource);
    }

    /** Breaks text at its own line ends and to at most this width, inside a word only if it must. */
    List<String> wrap(String text, double width, double size) throws IOException {
        List<String> lines = new ArrayList<>();
        for (String line : text.lines().toList()) {
            lines.addAll(wrapLine(line, width, size));
        }
        return lines;
    }

    private List<String> wrapLine(String text, double width, double size) throws IOException {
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

    /** Control characters become spaces, and a character that no font has becomes the replacement sign. */
    private String printable(String text) {
        StringBuilder result = new StringBuilder();
        Normalizer.normalize(text, Normalizer.Form.NFC).codePoints().forEach(character -> {
            if (Character.isISOControl(character)) {
                result.append(' ');
            } else if (needsShaping(character) && !canShape(character)) {
                lackedCharacters = true;
                result.append('\ufffd');
            } else {
                result.appendCodePoint(character);
            }
        });
        return result.toString();
    }
}
