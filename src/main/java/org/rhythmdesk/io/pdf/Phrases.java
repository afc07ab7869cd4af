package org.rhythmdesk.io.pdf;

import java.awt.geom.AffineTransform;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.rhythmdesk.io.strip.Text;

/** Joins a page's letters into texts. A space keeps words together, and a wider gap parts them. */
final class Phrases {
    private static final int LONGEST = 400;

    private Phrases() {}

    /** @param turn maps the page to the sheet; letters that do not then run to the right are left out */
    static List<Text> of(List<PageContent.Glyph> glyphs, AffineTransform turn) {
        List<Text> letters = new ArrayList<>();
        for (PageContent.Glyph glyph : glyphs) {
            double[] ends = {glyph.x(), glyph.y(), glyph.x() + glyph.dx(), glyph.y() + glyph.dy()};
            turn.transform(ends, 0, ends, 0, 2);
            String letter =
                    Normalizer.normalize(glyph.letter(), Normalizer.Form.NFKC).replaceAll("\\p{Cntrl}", "");
            if (!letter.isBlank()
                    && ends[2] - ends[0] >= Math.abs(ends[3] - ends[1])
                    && Double.isFinite(ends[0] + ends[1] + glyph.size())) {
                letters.add(new Text(letter, ends[0], ends[2], ends[1], glyph.size()));
            }
        }
        letters.sort(Comparator.comparingDouble(Text::y));
        List<Text> texts = new ArrayList<>();
        for (int from = 0, to = 0; from < letters.size(); from = to) {
            while (to < letters.size()
                    && letters.get(to).y() - letters.get(from).y()
                            <= 0.2 * letters.get(from).height()) {
                to++;
            }
            List<Text> line = new ArrayList<>(letters.subList(from, to));
            line.sort(Comparator.comparingDouble(Text::left));
            join(line, texts);
        }
        return texts;
    }

    private static void join(List<Text> line, List<Text> texts) {
        StringBuilder words = new StringBuilder();
        Text first = line.get(0);
        Text last = first;
        for (Text letter : line) {
            double gap = (letter.left() - last.right()) / letter.height();
            if (!words.isEmpty() && (gap > 0.7 || words.length() > LONGEST)) {
                texts.add(text(words, first, last));
                words.setLength(0);
                first = letter;
            }
            // Some writers make a letter bold by printing it twice.
            boolean doubled = !words.isEmpty()
                    && letter.words().equals(last.words())
                    && letter.left() - last.left() < 0.1 * letter.height();
            words.append(!words.isEmpty() && gap > 0.15 ? " " : "").append(doubled ? "" : letter.words());
            last = letter;
        }
        texts.add(text(words, first, last));
    }

    private static Text text(StringBuilder words, Text first, Text last) {
        return new Text(
                words.toString(), first.left(), last.right(), first.y() - 0.35 * first.height(), first.height());
    }
}
