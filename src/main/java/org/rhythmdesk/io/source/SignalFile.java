package org.rhythmdesk.io.source;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.recording.EpisodeFacts;

/**
 * An opened file.
 *
 * @param main the file that names the recording, such as the header when a data file was opened
 */
public record SignalFile(Path main, List<Channel> channels, EpisodeFacts facts) {}
