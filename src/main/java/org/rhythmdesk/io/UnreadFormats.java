package org.rhythmdesk.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Formats that are known and stay unread. Each is refused by name, and no XML reaches the reader of tables. */
final class UnreadFormats implements Format {
    private static final String EXPORT = ", which RhythmDesk does not read; export it as a PDF, DICOM or HL7 aECG";

    @Override
    public boolean recognises(Path file, byte[] head) {
        return name(file, head) != null || !Xml.rootName(file, head).isEmpty();
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        String name = name(file, TextDecoding.head(file, 256));
        if (name == null) {
            throw new NotARecordingException(
                    file, "it is XML or a web page, and neither an HL7 aECG nor an HL7 v2 message");
        }
        throw new UserException(file, "it is " + name + EXPORT);
    }

    /** Whether a file is refused by its format's name, unlike any other XML. */
    static boolean isKnown(Path file) throws IOException {
        return name(file, TextDecoding.head(file, 256)) != null;
    }

    private static @Nullable String name(Path file, byte[] head) {
        if (new String(head, StandardCharsets.ISO_8859_1).startsWith("SCPECG", 16)
                || FileNames.extension(file).equals("scp")) {
            return "SCP-ECG";
        }
        return switch (Xml.rootName(file, head).toLowerCase(Locale.ROOT)) {
            case "restingecg" -> "GE MUSE XML";
            case "cardiologyxml" -> "GE CardioSoft XML";
            case "restingecgdata" -> "Philips Sierra XML";
            default -> null;
        };
    }
}
