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

/** Reads an ORU^R01 message in pipes or in XML, or Biotronik's export of the same terms. Each episode is a part, whether or not its trace can be had. */
public final class IdcoFormat implements DocumentFormat {
    private static final Pattern PIPES = Pattern.compile("[\\s\\x0B]*(MSH|FHS|BHS)[^\\w\\s,;][^\\w\\s]{4}");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return PIPES.matcher(TextDecoding.decode(head)).lookingAt()
                || Xml.rootName(file, head).matches("ORU_R01|" + BiotronikExport.ROOT);
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        List<Part> parts = new ArrayList<>();
        boolean isExport = Xml.rootName(file, TextDecoding.head(file, 256)).equals(BiotronikExport.ROOT);
        for (Message message : isExport ? BiotronikExport.read(Xml.parse(file)) : Messages.read(file)) {
            if (message.training) {
                parts.add(warnings -> {
                    throw new UserException(
                            file, "it is a training or debugging message (MSH-11), and tells of no real patient");
                });
            } else if (message.aboutDevice || !message.reports.isEmpty()) {
                parts.addAll(new MessageParts(file, message, settingsByLayout).parts());
            }
        }
        if (parts.isEmpty()) {
            throw new UserException(
                    file, "it is a message that holds no episode, no report and nothing about a device");
        }
        return parts;
    }
}
