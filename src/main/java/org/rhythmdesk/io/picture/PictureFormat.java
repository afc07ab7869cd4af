package org.rhythmdesk.io.picture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.DocumentFormat;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.strip.Strips;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.task.UserException;

/** Reads the strips in a PNG, JPEG or TIFF file. */
public final class PictureFormat implements DocumentFormat {
    @Override
    public boolean recognises(Path file, byte[] head) {
        return mediaType(head) != null;
    }

    /** The media type of a picture that starts with these bytes, or null if it is none that is read. */
    public static @Nullable String mediaType(byte[] head) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        return start.equals("89504e47")
                ? "image/png"
                : start.startsWith("ffd8ff")
                        ? "image/jpeg"
                        : start.equals("49492a00") || start.equals("4d4d002a") ? "image/tiff" : null;
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        return Strips.asParts(
                file, Pictures.episodes(file, Limits.readDocument(file), settingsByLayout), EpisodeFacts.NONE);
    }
}
