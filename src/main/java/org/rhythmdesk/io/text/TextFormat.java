package org.rhythmdesk.io.text;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.Format;
import org.rhythmdesk.io.source.NotARecordingException;
import org.rhythmdesk.io.source.SignalFile;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;

/** Reads columns or rows of numbers. Time and counter columns are no channels, so channel 0 is the first signal. */
public final class TextFormat implements Format {
    private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\[?\\s*\\{\\s*\"");
    private static final Pattern OPENBCI_CHANNEL = Pattern.compile("(?i)EXG Channel \\d+");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return TextDecoding.isText(head);
    }

    @Override
    public SignalFile open(Path file, Consumer<String> warnings) throws IOException, UserException {
        if (JSON_OBJECT
                .matcher(TextDecoding.decode(TextDecoding.head(file, 64)))
                .lookingAt()) {
            throw new NotARecordingException(file, "it is JSON; save its samples as CSV");
        }
        TextLines lines = TextLines.of(file);
        Layout layout = Layout.of(file, lines);
        TitleRows titles = TitleRows.of(layout.titles(), warnings);
        ColumnRoles roles = ColumnRoles.of(file, layout, titles.rateHz());
        List<Channel> channels = new ArrayList<>();
        for (Column signal : roles.signals()) {
            String name = !signal.name().isEmpty()
                    ? signal.name()
                    : !titles.leadName().isEmpty() ? titles.leadName() : "signal " + channels.size();
            channels.add(new Channel(
                    name,
                    roles.likelyRateHz(),
                    signal.unit().isEmpty() ? unitOf(signal, titles) : signal.unit(),
                    new TextSignal(file, lines, layout, roles, signal, warnings)));
        }
        LocalDateTime start = layout.start() != null ? layout.start() : roles.unixStart();
        return new SignalFile(
                file, channels, titles.facts().orElse(new EpisodeFacts(null, null, null, start, null, null, null)));
    }

    /** OpenBCI's files never say that their EXG channels are in microvolts. */
    private static String unitOf(Column signal, TitleRows titles) {
        return OPENBCI_CHANNEL.matcher(signal.name()).matches() ? "uV" : titles.unit();
    }
}
