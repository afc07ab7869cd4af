package org.rhythmdesk.io.pdf;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.fontbox.FontBoxFont;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.font.CIDFontMapping;
import org.apache.pdfbox.pdmodel.font.FontMapper;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.pdmodel.font.FontMapping;
import org.apache.pdfbox.pdmodel.font.PDCIDSystemInfo;
import org.apache.pdfbox.pdmodel.font.PDFontDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for fonts that a PDF names but does not hold. PDFBox would first index every font of the computer, which
 * takes seconds; reading text needs no glyphs, so the font that comes with PDFBox serves for that.
 */
final class SubstituteFonts implements FontMapper {
    private static final ThreadLocal<Boolean> SEARCHES = ThreadLocal.withInitial(() -> true);

    static {
        FontMappers.set(new SubstituteFonts(FontMappers.instance()));
    }

    private final FontMapper system;
    private @Nullable TrueTypeFont bundled;

    private SubstituteFonts(FontMapper system) {
        this.system = system;
    }

    /** Says whether this thread's documents get the computer's own fonts. */
    static void searchSystem(boolean wanted) {
        SEARCHES.set(wanted);
    }

    @Override
    public FontMapping<TrueTypeFont> getTrueTypeFont(String name, PDFontDescriptor descriptor) {
        return SEARCHES.get() ? system.getTrueTypeFont(name, descriptor) : new FontMapping<>(bundled(), false);
    }

    @Override
    public FontMapping<FontBoxFont> getFontBoxFont(String name, PDFontDescriptor descriptor) {
        return SEARCHES.get() ? system.getFontBoxFont(name, descriptor) : new FontMapping<>(bundled(), false);
    }

    @Override
    public CIDFontMapping getCIDFont(String name, PDFontDescriptor descriptor, PDCIDSystemInfo characters) {
        return SEARCHES.get()
                ? system.getCIDFont(name, descriptor, characters)
                : new CIDFontMapping(null, bundled(), false);
    }

    private synchronized TrueTypeFont bundled() {
        if (bundled == null) {
            try (InputStream font = FontMapper.class.getResourceAsStream(
                    "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf")) {
                bundled = new TTFParser().parse(new RandomAccessReadBuffer(font));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return bundled;
    }
}
