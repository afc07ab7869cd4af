package org.rhythmdesk.review.intake;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Analyst;
import org.rhythmdesk.review.store.Episodes;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads, analyses and stores recordings, one at a time, so that the first can be reviewed while the rest arrive. */
public final class Importer {
    private static final Logger LOG = LoggerFactory.getLogger(Importer.class);

    private final Episodes episodes;
    private final Analyst analyst;

    /** What became of one file. */
    public sealed interface Outcome {
        Path file();
    }

    public record Stored(Path file, Episodes.Added episode, List<String> warnings) implements Outcome {}

    /** The cause's message names the file. */
    public record Refused(Path file, UserException cause) implements Outcome {}

    /** {@code skipped} counts the files in folders that are plainly no recording. */
    public record Result(int added, int alreadyThere, List<Refused> refused, int skipped) {
        public String describe() {
            return "Imported " + added + (added == 1 ? " episode" : " episodes")
                    + (alreadyThere > 0 ? "; " + alreadyThere + " already in the workspace" : "")
                    + (refused.isEmpty() ? "" : "; " + refused.size() + " refused");
        }
    }

    public Importer(Episodes episodes, Analyst analyst) {
        this.episodes = episodes;
        this.analyst = analyst;
    }

    /** A file that cannot be read is refused and the rest go on; only a failure of the workspace itself is thrown. */
    public Result importAll(List<Path> paths, ReadOptions options, Consumer<Outcome> listener, Progress progress)
            throws UserException {
        progress.report(0, "Looking for recordings");
        Listing listing = Listing.of(paths);
        List<Path> files = listing.recordings();
        List<Refused> refused = new ArrayList<>();
        int added = 0;
        for (int i = 0; i < files.size(); i++) {
            progress.report((double) i / files.size(), (i + 1) + " of " + files.size());
            Outcome outcome = importFile(files.get(i), options);
            if (outcome instanceof Refused refusal) {
                refused.add(refusal);
            } else if (outcome instanceof Stored stored && stored.episode().isNew()) {
                added++;
            }
            listener.accept(outcome);
        }
        return new Result(
                added,
                files.size() - added - refused.size(),
                refused,
                listing.skipped().size());
    }

    public Outcome importFile(Path file, ReadOptions options) throws UserException {
        Recording recording;
        try {
            recording = Recordings.read(file, options);
        } catch (UserException unreadable) {
            return new Refused(file, unreadable);
        } catch (RuntimeException fault) {
            return refusedBy(fault, file);
        }
        Optional<Episodes.Added> known = episodes.find(recording);
        if (known.isPresent()) {
            return new Stored(file, known.get(), List.of());
        }
        Analysis analysis;
        try {
            analysis = analyst.analyze(recording, Corrections.NONE);
        } catch (UserException impossible) {
            return new Refused(file, new UserException(file + ": " + impossible.getMessage(), impossible));
        } catch (RuntimeException | OutOfMemoryError fault) {
            return refusedBy(fault, file);
        }
        return new Stored(file, episodes.add(recording, analysis), analysis.warnings());
    }

    /** One odd file must not keep the rest of the night's episodes from the clinician. */
    private static Refused refusedBy(Throwable fault, Path file) {
        LOG.error("A recording could not be imported", Faults.withoutMessages(fault));
        return new Refused(file, new UserException(file, Faults.describe(fault)));
    }
}
