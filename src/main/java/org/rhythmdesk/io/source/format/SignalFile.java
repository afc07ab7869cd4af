package org.rhythmdesk.io.source.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Provenance;

/**
 * An opened file, or one part of it.
 *
 * @param main the file that names the recording, such as the header when a data file was opened
 * @param channels empty for an episode whose trace cannot be had, which then has a provenance
 * @param name what to call the episode; null to call it after the file, with its number if the file holds several
 * @param provenance gives a channel's provenance by the channel's index; null unless the file is a document
 */
public record SignalFile(
        Path main,
        List<Channel> channels,
        EpisodeFacts facts,
        @Nullable String name,
        @Nullable IntFunction<Provenance> provenance) {
    public SignalFile(Path main, List<Channel> channels, EpisodeFacts facts) {
        this(main, channels, facts, null, null);
    }

    public SignalFile withName(String other) {
        return new SignalFile(main, channels, facts, other, provenance);
    }
}
