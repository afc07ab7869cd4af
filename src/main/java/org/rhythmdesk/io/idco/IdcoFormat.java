package org.rhythmdesk.io.idco;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.DocumentFormat;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.task.UserException;

/** Reads an ORU^R01 message in pipes or in XML. Each episode is a part, whether or not its trace can be had. */
public final class IdcoFormat implements DocumentFormat {
    private static final Pattern PIPES = Pattern.compile("[\\s\\x0B]*(MSH|FHS|BHS)[^\\w\\s,;][^\\w\\s]{4}");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return PIPES.matcher(TextDecoding.decode(head)).lookingAt()
                || Xml.rootName(file, head).equals("ORU_R01");
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        List<Part> parts = new ArrayList<>();
        for (Transmission transmission : Messages.read(file)) {
            parts.addAll(new ReportMatching(file, transmission, settingsByLayout).parts());
        }
        if (parts.isEmpty()) {
            throw new UserException(file, "it is an HL7 message that holds no episode and no report");
        }
        return parts;
    }
}
