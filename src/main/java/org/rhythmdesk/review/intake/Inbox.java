package org.rhythmdesk.review.intake;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * A folder that transmissions arrive in. It is only ever read. It is polled, because change notices do not cross
 * network shares, and a recording counts as completely written once all its files have stood still for a while.
 */
public final class Inbox {
    private static final Duration SETTLING = Duration.ofSeconds(4);
    /** A file shorter than its header says may be a stalled transfer, so it gets longer. */
    private static final Duration SETTLING_IF_SHORT = Duration.ofMinutes(2);

    private static final Pattern UNFINISHED = Pattern.compile("(?i)[.~].*|.*\\.(part|partial|tmp|crdownload|filepart)");

    /** The tables that go with recordings, and what file managers leave behind. */
    private static final Pattern EXPECTED =
            Pattern.compile("(?i)(sub-)?episodes\\.\\w+|readme.*|thumbs\\.db|desktop\\.ini");

    private final Path folder;
    private final InboxLedger ledger;
    private final Importer importer;
    private final ReadOptions options;
    private final Supplier<Instant> clock;
    private final Map<Path, Sighting> sightings = new HashMap<>();
    private final Set<String> handled = new HashSet<>();
    private final Set<String> cutShort = new HashSet<>();
    private final Set<String> refused = new HashSet<>();

    /** The files that share a name but for the extension, as they have been since some time. */
    private record Sighting(String signature, Instant since) {}

    public Inbox(Path folder, Workspace workspace, Importer importer, ReadOptions options, Supplier<Instant> clock) {
        this.folder = folder;
        this.ledger = workspace.inboxLedger();
        this.importer = importer;
        this.options = options;
        this.clock = clock;
    }

    /** Looks at the folder, and says whether {@link #importArrivals} has anything to do. */
    public synchronized boolean look() throws UserException {
        Instant now = clock.get();
        Map<Path, String> signatures = signatures();
        sightings.keySet().retainAll(signatures.keySet());
        signatures.forEach((stem, signature) -> {
            Sighting before = sightings.get(stem);
            if (before == null || !before.signature.equals(signature)) {
                sightings.put(stem, new Sighting(signature, now));
                // The new file may be the one that a refused header was missing.
                handled.removeAll(refused);
                refused.clear();
            }
        });
        List<String> ready = sightings.keySet().stream()
                .filter(this::isReady)
                .map(this::signatureOf)
                .toList();
        if (!ready.isEmpty()) {
            handled.addAll(ledger.signatures());
        }
        return !handled.containsAll(ready);
    }

    /** Imports what the last look found complete. */
    public synchronized void importArrivals(Consumer<Importer.Outcome> listener, Progress progress)
            throws UserException {
        Set<Path> ready = sightings.keySet().stream().filter(this::isReady).collect(Collectors.toSet());
        Listing listing = Listing.withoutReading(List.of(folder));
        Map<Path, List<Path>> recordings = byStem(listing.recordings());
        // A transmission in a format that is not read must be refused by name, not passed over.
        byStem(listing.skipped()).forEach((stem, files) -> {
            if (files.stream().noneMatch(Inbox::isExpected)) {
                recordings.putIfAbsent(stem, files);
            }
        });
        int done = 0;
        for (Path stem : new TreeSet<>(ready)) {
            double share = (double) done++ / ready.size();
            progress.report(share, done + " of " + ready.size());
            String signature = signatureOf(stem);
            List<Path> paths = recordings.getOrDefault(stem, List.of());
            List<Importer.Opened> files = new ArrayList<>();
            for (Path file : paths) {
                files.add(importer.open(file, options, false, isExpected(file) ? List.of() : paths));
            }
            if (!cutShort.contains(signature) && files.stream().anyMatch(Importer.Opened::isCutShort)) {
                cutShort.add(signature);
                continue;
            }
            for (Importer.Opened file : files) {
                for (Importer.Importing importing : file.episodes()) {
                    Importer.Outcome outcome = importing.run((fraction, doing) -> progress.report(share, doing));
                    if (outcome instanceof Importer.Refused) {
                        refused.add(signature);
                    }
                    listener.accept(outcome);
                }
            }
            if (!refused.contains(signature)) {
                ledger.add(signature);
            }
            handled.add(signature);
        }
    }

    private static Map<Path, List<Path>> byStem(List<Path> files) {
        return files.stream()
                .filter(file -> !UNFINISHED.matcher(FileNames.name(file)).matches())
                .collect(Collectors.groupingBy(Inbox::stemOf, HashMap::new, Collectors.toList()));
    }

    private static boolean isExpected(Path file) {
        return EXPECTED.matcher(FileNames.name(file)).matches();
    }

    private boolean isReady(Path stem) {
        // The table of episode facts beside the files must be whole too.
        Path table = stem.resolveSibling("episodes");
        return !handled.contains(signatureOf(stem))
                && hasStoodStill(table, SETTLING)
                && hasStoodStill(stem, cutShort.contains(signatureOf(stem)) ? SETTLING_IF_SHORT : SETTLING);
    }

    private boolean hasStoodStill(Path stem, Duration duration) {
        Sighting sighting = sightings.get(stem);
        return sighting == null || !sighting.since.plus(duration).isAfter(clock.get());
    }

    private String signatureOf(Path stem) {
        return requireNonNull(sightings.get(stem)).signature;
    }

    private Map<Path, String> signatures() throws UserException {
        if (!Files.isDirectory(folder) || !Files.isReadable(folder)) {
            throw new UserException(
                    folder, "the inbox folder is missing or cannot be read, so no transmissions are arriving");
        }
        Map<Path, SortedSet<String>> parts = new HashMap<>();
        try {
            Files.walkFileTree(
                    folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            if (attributes.isRegularFile()
                                    && !UNFINISHED.matcher(FileNames.name(file)).matches()) {
                                parts.computeIfAbsent(stemOf(file), stem -> new TreeSet<>())
                                        .add(folder.relativize(file) + "/" + attributes.size() + "/"
                                                + attributes.lastModifiedTime().toMillis());
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFileFailed(Path file, IOException failure) {
                            // A file renamed during the walk is met at the next look.
                            return FileVisitResult.CONTINUE;
                        }
                    });
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
        Map<Path, String> signatures = new HashMap<>();
        parts.forEach((stem, lines) -> signatures.put(stem, InboxLedger.signature(lines.toString())));
        return signatures;
    }

    private static Path stemOf(Path file) {
        return file.resolveSibling(FileNames.stem(file));
    }
}
