package org.rhythmdesk.io.pdf;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.DocumentFormat;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.strip.Strips;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.task.UserException;

/** Reads the strips of a PDF: from its lines where it has them, and else from its pages as pictures. */
public final class PdfFormat implements DocumentFormat {
    public static final String MEDIA_TYPE = "application/pdf";

    @Override
    public boolean recognises(Path file, byte[] head) {
        return isPdf(head);
    }

    /** Readers of PDF allow a few stray bytes before the mark. */
    public static boolean isPdf(byte[] head) {
        return new String(head, 0, Math.min(head.length, 32), StandardCharsets.ISO_8859_1).contains("%PDF-");
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        return Strips.asParts(
                file, PdfReport.episodes(file, Limits.readDocument(file), settingsByLayout), EpisodeFacts.NONE);
    }
}
