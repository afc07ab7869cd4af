package org.rhythmdesk.io.text;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.Format;
import org.rhythmdesk.io.source.NotARecordingException;
import org.rhythmdesk.io.source.SignalFile;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;

/** Reads columns or rows of numbers. Time and counter columns are no channels, so channel 0 is the first signal. */
public final class TextFormat implements Format {
    private static final Map<Pattern, String> FOREIGN = Map.of(
            Pattern.compile("\\s*\\[?\\s*\\{\\s*\""), "it is JSON; save its samples as CSV",
            Pattern.compile("(?i)\\s*<(\\?xml|!doctype|html)"),
                    "it is XML or a web page; export the samples as EDF, WFDB or CSV",
            Pattern.compile("\\W*MSH\\|"), "it is an HL7 message, which carries no samples");
    private static final Pattern OPENBCI_CHANNEL = Pattern.compile("(?i)EXG\\hChannel\\h\\d+");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return TextDecoding.isText(head);
    }

    /** Its first row names an ECG, and a number stands below that name. */
    @Override
    public boolean isPlainlyRecording(Path file) throws IOException {
        List<List<String>> rows = TextDecoding.decode(TextDecoding.head(file, 1024))
                .lines()
                .limit(2)
                .map(line -> List.of(line.split("[,;\\t]", -1)))
                .toList();
        return rows.size() == 2
                && IntStream.range(0, Math.min(rows.get(0).size(), rows.get(1).size()))
                        .anyMatch(c -> Column.namesEcg(rows.get(0).get(c))
                                && Numbers.isNumber(rows.get(1).get(c).strip()));
    }

    @Override
    public SignalFile open(Path file, Consumer<String> warnings) throws IOException, UserException {
        String head = TextDecoding.decode(TextDecoding.head(file, 64));
        for (Map.Entry<Pattern, String> foreign : FOREIGN.entrySet()) {
            if (foreign.getKey().matcher(head).lookingAt()) {
                throw new NotARecordingException(file, foreign.getValue());
            }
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
