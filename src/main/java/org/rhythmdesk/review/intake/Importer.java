package org.rhythmdesk.review.intake;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.io.FileContents;
import org.rhythmdesk.io.FilePart;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.review.Amendment;
import org.rhythmdesk.review.Analyst;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.review.store.transmissions.Transmissions;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads, analyses and stores recordings, one at a time, so that the first can be reviewed while the rest arrive. */
public final class Importer {
    private static final Logger LOG = LoggerFactory.getLogger(Importer.class);

    /** Roughly how much of a long import's time has passed when storing begins. */
    private static final double ANALYSIS_SHARE = 0.7;

    private final Workspace workspace;
    private final Episodes episodes;
    private final Analyst analyst;

    /** What became of one episode, or of a file that could not be opened. */
    public sealed interface Outcome {
        Path file();
    }

    public record Stored(Path file, Episodes.Added episode, List<String> warnings) implements Outcome {}

    /** An episode that a later message has completed, corrected or withdrawn. */
    public record Amended(Path file, String episode, Amendment amendment) implements Outcome {}

    /** @param received null if the transmission was there already */
    public record Heard(Path file, Transmission sent, Transmissions.@Nullable Received received) implements Outcome {}

    /** The cause's message names the file. */
    public record Refused(Path file, UserException cause) implements Outcome {}

    /** A recording that a watched folder offered again after it was erased from the workspace. */
    public record Erased(Path file) implements Outcome {}

    /**
     * What an import did.
     *
     * @param skipped the files in folders that are plainly no recording
     * @param transmissions the new ones that hold no episode or need attention; the others show in their episodes
     */
    public record Result(
            int added, int alreadyThere, List<Refused> refused, int skipped, int amended, int transmissions) {
        public boolean foundNothing() {
            return added + alreadyThere + refused.size() + amended + transmissions == 0;
        }

        public String describe() {
            return "Imported " + added + (added == 1 ? " episode" : " episodes")
                    + (transmissions > 0
                            ? " and " + transmissions + (transmissions == 1 ? " transmission" : " transmissions")
                            : "")
                    + (amended > 0 ? "; " + amended + " changed by a later message" : "")
                    + (alreadyThere > 0 ? "; " + alreadyThere + " already in the workspace" : "")
                    + (refused.isEmpty() ? "" : "; " + refused.size() + " refused");
        }
    }

    public Importer(Workspace workspace, Analyst analyst) {
        this.workspace = workspace;
        this.episodes = workspace.episodes();
        this.analyst = analyst;
    }

    /** A file that cannot be read is refused and the rest go on; only a failure of the workspace itself is thrown. */
    public Result importAll(List<Path> paths, ReadOptions options, Consumer<Outcome> listener, Progress progress)
            throws UserException {
        progress.report(0, "Looking for recordings");
        Listing listing = Listing.withoutReading(paths);
        List<Path> files = listing.recordings();
        List<Refused> refused = new ArrayList<>();
        int skipped = listing.skipped().size();
        int added = 0;
        int amended = 0;
        int transmissions = 0;
        int alreadyThere = 0;
        for (int i = 0; i < files.size(); i++) {
            String place = (i + 1) + " of " + files.size();
            Progress ofFile = progress.stage((double) i / files.size(), (i + 1.0) / files.size());
            ofFile.report(0, place);
            Opened opened = open(files.get(i), options, true, paths);
            skipped += opened.episodes().isEmpty() ? 1 : 0;
            for (Importing importing : opened.episodes()) {
                Outcome outcome;
                try {
                    outcome = importing.run((fraction, doing) -> ofFile.report(fraction, place + ", " + doing));
                } catch (UserException failure) {
                    throw new UserException(failure.getMessage() + " " + interrupted(added), failure);
                }
                if (outcome instanceof Refused refusal) {
                    refused.add(refusal);
                } else if (outcome instanceof Stored stored && stored.episode().isNew()) {
                    added++;
                } else if (outcome instanceof Amended) {
                    amended++;
                } else if (outcome instanceof Heard heard) {
                    boolean alone = heard.sent.episodes() == 0;
                    transmissions += heard.received != null && (alone || heard.received.awaitsSignature()) ? 1 : 0;
                    alreadyThere += heard.received == null && alone ? 1 : 0;
                } else {
                    alreadyThere++;
                }
                listener.accept(outcome);
            }
        }
        return new Result(added, alreadyThere, refused, skipped, amended, transmissions);
    }

    /** Imports a file that nobody chose by hand, so that what was erased stays erased. It throws only if the workspace fails. */
    public List<Outcome> receive(Path file, ReadOptions options) throws UserException {
        List<Outcome> outcomes = new ArrayList<>();
        for (Importing importing : open(file, options, false, List.of(file)).episodes()) {
            outcomes.add(importing.run(Progress.NONE));
        }
        return outcomes;
    }

    /** What to say when an import ends early, after it has added so many episodes. */
    public static String interrupted(int added) {
        return "The import stopped after " + added + (added == 1 ? " episode" : " episodes")
                + " had arrived whole. Import the same files again for the rest.";
    }

    /** Adds a recording that was read again from a stored document. The episode that it came from stays as it is. */
    public Episodes.Added importRecording(Recording recording) throws UserException {
        return episodes.add(recording, analyst.analyze(recording, Corrections.NONE));
    }

    /**
     * Gives an episode without a trace the one that a person chose.
     *
     * @throws UserException if the episode has one, or the trace is missing or names another patient
     */
    public void attach(long episodeId, Recording traced) throws UserException {
        new LaterMessages(workspace, analyst).attach(episodeId, traced);
    }

    /** The import of one episode, not yet begun. It throws only if the workspace fails. */
    interface Importing {
        Outcome run(Progress progress) throws UserException;
    }

    /**
     * A file that has been opened once, for all that follows.
     *
     * @param episodes empty if the file is skipped
     */
    record Opened(List<FilePart> parts, List<Importing> episodes) {
        boolean isCutShort() {
            try {
                return !parts.isEmpty() && parts.get(0).read().hasWarning(Warning.Kind.CUT_SHORT);
            } catch (UserException | RuntimeException unreadable) {
                // Importing it will refuse it and say why.
                return false;
            }
        }
    }

    /**
     * Opens a file.
     *
     * @param evenIfErased whether a person asked for this file, who may bring back what was erased
     * @param named the files to refuse, and not to skip, if they are no recording
     */
    Opened open(Path file, ReadOptions options, boolean evenIfErased, List<Path> named) throws UserException {
        ReadOptions remembered = options.withPaper(episodes.paperLayouts().all());
        try {
            FileContents contents = FileContents.of(file, remembered);
            // A transmission comes last, so that one which is stored has had all its episodes imported.
            return new Opened(
                    contents.parts(),
                    Stream.concat(
                                    contents.parts().stream()
                                            .<Importing>map(
                                                    part -> progress -> importPart(file, part, evenIfErased, progress)),
                                    contents.transmissions().stream()
                                            .<Importing>map(sent -> progress -> !evenIfErased
                                                            && workspace
                                                                    .transmissions()
                                                                    .wasErased(sent)
                                                    ? new Erased(file)
                                                    : new Heard(
                                                            file,
                                                            sent,
                                                            workspace
                                                                    .transmissions()
                                                                    .add(sent)
                                                                    .orElse(null))))
                            .toList());
        } catch (UserException unreadable) {
            return new Opened(
                    List.of(),
                    Listing.isSkipped(file, unreadable, named)
                            ? List.of()
                            : List.of(progress -> new Refused(file, unreadable)));
        } catch (RuntimeException fault) {
            return new Opened(List.of(), List.of(progress -> refusedBy(fault, file)));
        }
    }

    private Outcome importPart(Path file, FilePart part, boolean evenIfErased, Progress progress) throws UserException {
        Recording recording;
        try {
            recording = part.read();
        } catch (UserException unreadable) {
            return new Refused(file, unreadable);
        } catch (RuntimeException fault) {
            return refusedBy(fault, file);
        }
        workspace.patients().replaceSocialSecurityNumbers(recording.facts());
        Optional<Outcome> told = new LaterMessages(workspace, analyst).apply(file, recording);
        if (told.isPresent()) {
            return told.get();
        }
        Optional<Episodes.Added> known = episodes.find(recording);
        if (known.isPresent()) {
            return new Stored(file, known.get(), List.of());
        }
        if (!evenIfErased && episodes.wasErased(recording)) {
            return new Erased(file);
        }
        Analysis analysis;
        try {
            analysis = analyze(recording, progress);
        } catch (CancellationException cancelled) {
            throw cancelled;
        } catch (UserException impossible) {
            return new Refused(file, new UserException(file + ": " + impossible.getMessage(), impossible));
        } catch (RuntimeException | OutOfMemoryError fault) {
            return refusedBy(fault, file);
        }
        Episodes.Added added;
        try {
            added = episodes.add(recording, analysis, progress.stage(ANALYSIS_SHARE, 1));
        } catch (OutOfMemoryError fault) {
            return refusedBy(fault, file);
        }
        List<String> warnings = new ArrayList<>(analysis.warnings());
        if (added.identityConflict() && !recording.facts().identity().doubts().contains(Identity.Doubt.OTHER_PATIENT)) {
            warnings.add(
                    "Identity conflict: its patient ID belongs to someone with another name or birth date. It is filed apart until a reviewer settles that");
        }
        String which = part.count() > 1 ? "Part " + part.number() + ": " : "";
        return new Stored(file, added, warnings.stream().map(which::concat).toList());
    }

    /** A long analysis runs on a thread of its own, so that this one can show signs of life and hear a cancellation. */
    private Analysis analyze(Recording recording, Progress progress) throws UserException {
        double hours = recording.lead().durationSeconds() / 3600;
        if (hours < 1) {
            return analyst.analyze(recording, Corrections.NONE);
        }
        FutureTask<Analysis> task = new FutureTask<>(() -> analyst.analyze(recording, Corrections.NONE));
        Thread thread = new Thread(task, "long-analysis");
        thread.setDaemon(true);
        thread.start();
        try {
            for (int seconds = 0; ; seconds++) {
                progress.report(0, String.format(Locale.ROOT, "analysing %.1f h of ECG, %d s so far", hours, seconds));
                thread.join(1000);
                if (task.isDone()) {
                    return task.get();
                }
            }
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof UserException refused) {
                throw refused;
            }
            if (failure.getCause() instanceof OutOfMemoryError full) {
                throw full;
            }
            throw new IllegalStateException(failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } finally {
            task.cancel(true);
        }
    }

    /** One odd file must not keep the rest of the night's episodes from the clinician. */
    private static Refused refusedBy(Throwable fault, Path file) {
        LOG.error("A recording could not be imported", Faults.withoutMessages(fault));
        return new Refused(file, new UserException(file, Faults.describe(fault)));
    }
}
