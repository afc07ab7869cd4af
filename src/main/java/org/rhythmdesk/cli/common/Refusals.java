package org.rhythmdesk.cli.common;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.task.UserException;

/** Reports each input that was refused, and remembers that there was one. */
public final class Refusals implements Consumer<UserException> {
    /** The exit status when some input was refused. */
    public static final int REFUSED = 1;

    private final PrintWriter err;
    private boolean any;

    public Refusals(PrintWriter err) {
        this.err = err;
    }

    @Override
    public void accept(UserException refusal) {
        any = true;
        err.println(refusal.getMessage());
    }

    /** The recordings among some paths. Says how many other files there were, and refuses if there is no recording. */
    public List<Path> recordingsAmong(List<Path> paths) {
        Listing listing = Listing.of(paths);
        if (!listing.skipped().isEmpty()) {
            err.println("Skipped " + listing.skipped().size()
                    + (listing.skipped().size() == 1 ? " file that is" : " files that are") + " no recording");
        }
        if (listing.recordings().isEmpty()) {
            paths.forEach(folder -> accept(noRecordingIn(folder)));
        }
        return listing.recordings();
    }

    public static UserException noRecordingIn(Path folder) {
        return new UserException(folder, "there is no recording in it");
    }

    public int status() {
        return any ? REFUSED : 0;
    }
}
