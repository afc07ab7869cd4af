package org.rhythmdesk.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.annotation.Retraining;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.review.Analyst;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.episodes.AtlasVersions;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.AtlasFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;

/** An open workspace with its analyzer and settings. It is all that the command line or the window needs. */
public final class Desk implements AutoCloseable {
    private final Workspace workspace;
    private final UserSettings settings;
    private final Request request;
    private final Map<String, Atlas> atlases = new ConcurrentHashMap<>();
    private @Nullable Configured configured;

    /**
     * The workspace and settings that the user asked for. A null component means the default.
     *
     * @param atlas a name or path, in place of the workspace's own choice
     */
    public record Request(
            AppFolders folders,
            Location location,
            @Nullable String reviewer,
            @Nullable String atlas,
            @Nullable String detector) {
        public static Request of(AppFolders folders) {
            return new Request(folders, new Location.Local(folders.workspace()), null, null, null);
        }

        public Request at(Location other) {
            return new Request(folders, other, reviewer, atlas, detector);
        }
    }

    public record Retrained(AtlasVersions.Version version, Retraining scores) {}

    private record Configured(AnalysisSettings settings, Analyzer analyzer) {}

    private Desk(Workspace workspace, UserSettings settings, Request request) {
        this.workspace = workspace;
        this.settings = settings;
        this.request = request;
    }

    public static Desk open(Request request, UserSettings settings) throws UserException {
        String reviewer = request.reviewer != null
                ? request.reviewer
                : settings.text("reviewer", System.getProperty("user.name"));
        return new Desk(Workspace.open(request.location, reviewer, request.folders.serverBackups()), settings, request);
    }

    public Workspace workspace() {
        return workspace;
    }

    public UserSettings settings() {
        return settings;
    }

    public PaperSize paper() {
        return settings.choice("paper", PaperSize.usualIn(Locale.getDefault()));
    }

    /** Returns the name of this workspace's inbox in the user's settings. Each has its own, so that opening another does not pull a clinic's transmissions into it. */
    public static String inboxSetting(Location workspace) {
        return "inbox." + Integer.toHexString(workspace.toString().hashCode());
    }

    /** Sets the outbox, unless it lies in this user's inbox, where each result would arrive as a new transmission. */
    public void setOutbox(Outbox.Target target) throws UserException {
        String inbox = settings.text(inboxSetting(workspace.location()), "");
        if (!inbox.isEmpty()
                && target.folder()
                        .toAbsolutePath()
                        .normalize()
                        .startsWith(Path.of(inbox).toAbsolutePath().normalize())) {
            throw new UserException(
                    target.folder(),
                    "it is in the inbox, which would import each result; choose a folder outside " + inbox);
        }
        workspace.outbox().set(target);
    }

    /** Puts the results that wait into the outbox, if one is set. */
    public Delivery.Outcome deliver() throws UserException {
        return new Delivery(workspace, paper()).run();
    }

    /** Whether a person has said who is reviewing. Until then a local workspace knows only the system account's name. */
    public boolean hasReviewer() {
        return workspace.isShared()
                || request.reviewer != null
                || !settings.text("reviewer", "").isEmpty();
    }

    public void switchReviewer(String name) throws UserException {
        workspace.switchReviewer(name);
        settings.set("reviewer", workspace.reviewer());
        settings.save();
    }

    public AnalysisSettings analysisSettings() throws UserException {
        return AnalysisSettings.of(workspace.settings().all());
    }

    /**
     * Saves new settings. It writes only what differs, so that the audit trail shows what was changed. Follow it with
     * {@link #reanalyze}.
     */
    public void change(UnaryOperator<AnalysisSettings> change) throws UserException {
        AnalysisSettings before = analysisSettings();
        workspace.settings().put(change.apply(before).stored(), before.stored());
    }

    /** The atlas in force. */
    public Atlas atlas() throws UserException {
        return request.atlas != null
                ? atlas(request.atlas, false)
                : atlas(analysisSettings().atlas());
    }

    /** Loads an atlas by its name, in the form that {@link AnalysisSettings#atlas()} holds. */
    public Atlas atlas(String name) throws UserException {
        return atlas(name, !Atlas.SHIPPED.contains(name));
    }

    /** Returns an analyzer for the workspace's present settings, including any that a colleague has changed. */
    public synchronized Analyzer analyzer() throws UserException {
        AnalysisSettings wanted = analysisSettings();
        if (configured == null || !configured.settings.equals(wanted)) {
            Analyzer analyzer = Analyzer.of(atlas()).withLimits(wanted.limits()).withSensitivity(wanted.sensitivity());
            configured = new Configured(
                    wanted, request.detector == null ? analyzer : analyzer.withDetector(request.detector));
        }
        return configured.analyzer;
    }

    public Analyst analyst() {
        return (recording, corrections) -> analyzer().analyze(recording, corrections);
    }

    public Importer importer() {
        return new Importer(workspace, analyst());
    }

    /** Renews the suggestions of every episode that is not signed off, the urgent ones first. Returns how many. */
    public int reanalyze(Progress progress) throws UserException {
        List<Long> ids = workspace.episodes().openIds();
        int renewed = 0;
        for (int i = 0; i < ids.size(); i++) {
            progress.report((double) i / ids.size(), (i + 1) + " of " + ids.size());
            try {
                Episode episode = workspace.episodes().load(ids.get(i));
                renewed += workspace
                                .episodes()
                                .replaceAnalysis(episode, analyst().analyze(episode.recording(), episode.corrections()))
                        ? 1
                        : 0;
            } catch (EpisodeGoneException deleted) {
                LoggerFactory.getLogger(Desk.class).debug("An episode was deleted before its turn");
            }
        }
        return renewed;
    }

    /** Trains a new atlas version from the workspace's labels and keeps it, without putting it to use. */
    public Retrained retrain(Progress progress) throws UserException {
        Atlas base = atlas();
        List<SubEpisodeRow> rows = workspace.subEpisodes().all();
        Retraining scores = Retraining.of(rows, base, analysisSettings().sensitivity(), progress);
        return keep("Version ", scores);
    }

    /** Reads an atlas from a file, scores it beside the one in use and keeps it as a version, without putting it to use. */
    public Retrained loadAtlas(Path file, Progress progress) throws UserException {
        return keep(
                "Loaded version ",
                Retraining.ofLoaded(
                        AtlasFile.read(file),
                        workspace.subEpisodes().all(),
                        atlas(),
                        analysisSettings().sensitivity(),
                        progress));
    }

    /** Writes an atlas to a file, and beside it a card of what it learned from, under the same name with {@code .md} added. */
    public void saveAtlas(String name, String comparison, Path file) throws UserException {
        Atlas atlas = atlas(name);
        Map<Label, Long> counts = atlas.points().stream()
                .map(Atlas.Point::label)
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
        String card = "# Atlas " + atlas.version() + "\n\nFeatures: " + atlas.featureSetId() + ". Detector: "
                + atlas.detector() + ".\n\n"
                + "It holds the features of these strips, simulated ones among them, and no waveform or ID: "
                + counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey().id())
                        .collect(Collectors.joining(", "))
                + ".\n\n" + comparison + "\n";
        workspace.audit().record(AuditTrail.Reading.EXPORT, "atlas", null);
        WholeFile.write(List.of(
                new WholeFile.Part(file, out -> out.write(AtlasFile.toBytes(atlas))),
                new WholeFile.Part(Path.of(file + ".md"), out -> out.write(card.getBytes(UTF_8)))));
    }

    private Retrained keep(String kind, Retraining scores) throws UserException {
        return new Retrained(
                workspace
                        .atlases()
                        .add(
                                kind + (workspace.atlases().list().size() + 1),
                                scores.describe(),
                                AtlasFile.toBytes(scores.atlas())),
                scores);
    }

    /** Puts an atlas to use and renews the open episodes' suggestions. Returns how many. */
    public int adopt(String atlas, Progress progress) throws UserException {
        if (request.atlas != null) {
            throw new UserException(
                    "This window was started with --atlas, which overrides the workspace's choice. Start it without, then adopt.");
        }
        // An atlas that cannot be loaded must not become the whole team's setting.
        Analyzer.of(atlas(atlas));
        change(current -> current.withAtlas(atlas));
        return reanalyze(progress);
    }

    @Override
    public void close() {
        workspace.close();
    }

    private Atlas atlas(String name, boolean ownVersion) throws UserException {
        Atlas atlas = atlases.get(name);
        if (atlas == null) {
            atlas = ownVersion
                    ? AtlasFile.fromBytes(workspace.atlases().content(Long.parseLong(name)), "The workspace's atlas")
                    : Atlas.named(name);
            atlases.put(name, atlas);
        }
        return atlas;
    }
}
