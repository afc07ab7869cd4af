package org.rhythmdesk.analysis;

import java.util.List;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.classic.Gqrs;
import org.rhythmdesk.detect.classic.MatchedFilter;
import org.rhythmdesk.detect.classic.MaximaSearch;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;

/** The beat detectors, by the names that the command line uses. */
public final class Detectors {
    public static final String AUTO = "auto";
    public static final List<String> NAMES = List.of(
            AUTO,
            "vote",
            "gqrs",
            "pan-tompkins",
            "maxima",
            "matched-filter",
            "mf-ht",
            "smf-ppo",
            "smf-sac",
            "deep-mf",
            "unet",
            "bi-rnn");

    private Detectors() {}

    /** The detector of that name, with its model for that kind of lead. */
    public static BeatDetector named(String name, Kind kind) throws UserException {
        return switch (name) {
            case AUTO, "vote" -> new Vote();
            case "gqrs" -> new Gqrs();
            case "pan-tompkins" -> new PanTompkins();
            case "maxima" -> new MaximaSearch();
            case "matched-filter" -> new MatchedFilter();
            default ->
                throw new UserException(
                        "There is no detector \"" + name + "\"; choose one of " + String.join(", ", NAMES));
        };
    }
}
