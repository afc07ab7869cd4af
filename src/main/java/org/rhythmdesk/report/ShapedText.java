package org.rhythmdesk.report;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.GraphicsEnvironment;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.awt.geom.PathIterator;
import java.io.IOException;
import java.io.InputStream;
import java.text.AttributedString;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.pdfbox.pdmodel.PDPageContentStream;

/**
 * Shapes the text that a PDF font cannot show letter by letter: joined and right-to-left scripts, and those that only
 * the system's fonts have. The result is an outline, so no font has to allow embedding.
 */
final class ShapedText {
    /** Outlines are made at this size and scaled, because small sizes are rounded. */
    private static final float SIZE = 1000;

    private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);

    private final List<Font> fonts = new ArrayList<>();
    private final Map<Integer, Optional<Font>> fontOfCharacter = new HashMap<>();

    /** @param own the font that comes with RhythmDesk, which is tried first */
    ShapedText(InputStream own, boolean bold) throws IOException, FontFormatException {
        fonts.add(Font.createFont(Font.TRUETYPE_FONT, own).deriveFont(SIZE));
        fonts.add(new Font(Font.SANS_SERIF, bold ? Font.BOLD : Font.PLAIN, (int) SIZE));
        for (Font installed : GraphicsEnvironment.getLocalGraphicsEnvironment().getAllFonts()) {
            fonts.add(installed.deriveFont(SIZE));
        }
    }

    boolean canShow(int character) {
        return fontOf(character).isPresent();
    }

    /** In the unit of {@code size}. */
    double width(String text, boolean rightToLeft, double size) {
        return layout(text, rightToLeft).getAdvance() * size / SIZE;
    }

    /** Fills the text's outline, on a page whose y grows downwards. */
    void fill(PDPageContentStream page, String text, boolean rightToLeft, double x, double baseline, double size)
            throws IOException {
        var placing = new java.awt.geom.AffineTransform(size / SIZE, 0, 0, size / SIZE, x, baseline);
        PathIterator path = layout(text, rightToLeft).getOutline(null).getPathIterator(placing, size / 500);
        if (path.isDone()) {
            return;
        }
        for (float[] point = new float[6]; !path.isDone(); path.next()) {
            switch (path.currentSegment(point)) {
                case PathIterator.SEG_MOVETO -> page.moveTo(point[0], point[1]);
                case PathIterator.SEG_LINETO -> page.lineTo(point[0], point[1]);
                default -> page.closePath();
            }
        }
        page.fill();
    }

    private TextLayout layout(String text, boolean rightToLeft) {
        AttributedString styled = new AttributedString(text);
        styled.addAttribute(
                TextAttribute.RUN_DIRECTION,
                rightToLeft ? TextAttribute.RUN_DIRECTION_RTL : TextAttribute.RUN_DIRECTION_LTR);
        Font font = null;
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int character = text.codePointAt(at);
            // Letters join only within one font, so a word keeps its font for as long as it can.
            if (font == null || (!font.canDisplay(character) && Character.getType(character) != Character.FORMAT)) {
                font = fontOfWord(text.substring(at).split(" ", 2)[0])
                        .or(() -> fontOf(character))
                        .orElse(fonts.get(0));
            }
            styled.addAttribute(TextAttribute.FONT, font, at, at + Character.charCount(character));
        }
        return new TextLayout(styled.getIterator(), CONTEXT);
    }

    private Optional<Font> fontOfWord(String word) {
        return word.codePoints()
                .mapToObj(this::fontOf)
                .flatMap(Optional::stream)
                .filter(font -> font.canDisplayUpTo(word) < 0)
                .findFirst();
    }

    /** A font of coloured pictures, as emoji have, gives no outline and does not count. */
    private Optional<Font> fontOf(int character) {
        return fontOfCharacter.computeIfAbsent(
                character,
                unknown -> fonts.stream()
                        .filter(font -> font.canDisplay(character)
                                && (Character.isSpaceChar(character)
                                        || !font.createGlyphVector(CONTEXT, Character.toString(character))
                                                .getOutline()
                                                .getBounds2D()
                                                .isEmpty()))
                        .findFirst());
    }
}
