package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.annotation.Basis;
import org.rhythmdesk.annotation.LabelQueues;
import org.rhythmdesk.annotation.WorkspaceMap;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Enrichment;
import org.rhythmdesk.rhythm.map.Density;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Job;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;

/** The map, its clusters and the selection, kept in step with the workspace. */
final class AtlasModel {

    final ObjectProperty<Basis> basis = new SimpleObjectProperty<>();
    final BooleanProperty typicalFirst = new SimpleBooleanProperty(true);
    final BooleanProperty building = new SimpleBooleanProperty();
    final ObjectProperty<Optional<State>> state = new SimpleObjectProperty<>(Optional.empty());
    final ObjectProperty<Selection> selection = new SimpleObjectProperty<>(Selection.NONE);

    private final Session session;
    private final Reload<Optional<Refreshed>> refresh;
    private final Reload<Map.Entry<double[][], Clustering>> recluster;
    private int wantedMinPoints = Density.DEFAULT_MIN_POINTS;
    private @Nullable Double wantedEps;
    private @Nullable Job mapping;
    private int mapRequests;
    private boolean watching;

    /**
     * Everything that is drawn, for one moment.
     *
     * @param own in blind mode, the reviewer's own decisions, which are then the only labels shown
     */
    record State(
            WorkspaceMap map,
            Clustering clustering,
            @Nullable Map<SubEpisodeKey, Decision> own) {
        @Nullable
        Label label(int index) {
            SubEpisodeRow row = map.rows().get(index);
            return own == null
                    ? row.label()
                    : Optional.ofNullable(own.get(row.key()))
                            .map(Decision::label)
                            .orElse(null);
        }

        @Nullable
        Origin origin(int index) {
            SubEpisodeRow row = map.rows().get(index);
            return own == null
                    ? row.origin()
                    : Optional.ofNullable(own.get(row.key()))
                            .map(Decision::origin)
                            .orElse(null);
        }

        @Nullable
        Label suggestion(int index) {
            return own == null ? map.suggestion(index) : null;
        }

        /**
         * In blind mode, hides every label until the reviewer's own decisions have been read, so that nobody else's can
         * show.
         */
        State withoutOthers(boolean blind) {
            return new State(map, clustering, blind ? Map.of() : null);
        }

        boolean isReviewed(int index) {
            Origin origin = origin(index);
            return origin != null && origin.isReviewers();
        }

        /** Model-labelled strips are left out of the counts: they would only confirm the model. */
        List<Cluster> clusters() {
            return Enrichment.clusters(
                    clustering.clusterOf(), index -> origin(index) == Origin.MODEL_LABELLED ? null : label(index));
        }

        int[] members(int cluster) {
            return IntStream.range(0, map.size())
                    .filter(index -> clustering.clusterOf()[index] == cluster)
                    .toArray();
        }
    }

    private record Refreshed(WorkspaceMap map, @Nullable Map<SubEpisodeKey, Decision> own) {}

    AtlasModel(Session session) {
        this.session = session;
        basis.set(session.desk().settings().choice("atlas.basis", Basis.ATLAS));
        basis.subscribe(chosen -> session.desk().settings().set("atlas.basis", chosen));
        refresh = new Reload<>(
                        session.shell(),
                        () -> {
                            WorkspaceMap known = state.get().orElseThrow().map;
                            boolean blind = session.blind().get();
                            return () -> {
                                Optional<WorkspaceMap> fresh = known.refreshed(session.workspace());
                                return fresh.isEmpty()
                                        ? Optional.empty()
                                        : Optional.of(new Refreshed(fresh.get(), ownDecisions(blind)));
                            };
                        },
                        this::refreshed)
                .onlyIf(() -> state.get().isPresent());
        recluster = new Reload<Map.Entry<double[][], Clustering>>(
                        session.shell(),
                        () -> {
                            State known = state.get().orElseThrow();
                            int minPoints = wantedMinPoints;
                            Double eps = wantedEps;
                            return () -> Map.entry(
                                    known.map.places(),
                                    Clustering.of(known.map.places(), minPoints, eps, known.clustering));
                        },
                        result -> state.set(state.get()
                                .map(known -> known.map.places() == result.getKey()
                                        ? new State(known.map, result.getValue(), known.own)
                                        : known)))
                .onlyIf(() -> state.get().isPresent());
        for (ObservableValue<?> source : List.of(session.revision(), session.blind(), session.reviewer())) {
            source.subscribe((before, after) -> {
                if (watching) {
                    refresh.run();
                }
            });
        }
        session.blind().subscribe((before, blind) -> {
            state.set(state.get().map(known -> known.withoutOthers(blind)));
            selection.set(Selection.NONE);
        });
        typicalFirst.subscribe((before, after) -> {
            if (selection.get().queue() == null) {
                select(selection.get().title(), selection.get().indices());
            }
        });
    }

    /** The map follows the workspace only while it is on screen. */
    void setWatching(boolean onScreen) {
        watching = onScreen;
        if (onScreen) {
            refresh.run();
        }
    }

    /** Lays the map out anew, and keeps it in the workspace. */
    void build() {
        Basis chosen = basis.get();
        show("Building the map", progress -> Optional.of(built(chosen, progress)));
    }

    /** Shows the saved map of the chosen basis. Without one, a map that is on screen is replaced by a new one. */
    void restore() {
        Basis chosen = basis.get();
        boolean needed = state.get().isPresent();
        show("Opening the map", progress -> {
            Optional<WorkspaceMap> saved =
                    WorkspaceMap.restore(session.workspace(), session.desk().atlas(), chosen, progress);
            return saved.isEmpty() && needed ? Optional.of(built(chosen, progress)) : saved;
        });
    }

    /**
     * Call when another atlas is adopted. A map that is based on the atlas is valid only for the one that it was built
     * with.
     */
    void atlasAdopted() {
        if (state.get().isPresent() && basis.get() == Basis.ATLAS) {
            restore();
        }
    }

    private WorkspaceMap built(Basis chosen, Progress progress) throws UserException {
        Atlas inUse = session.desk().atlas();
        WorkspaceMap map = WorkspaceMap.build(session.workspace(), inUse, chosen, progress);
        try {
            map.save(session.workspace(), inUse);
        } catch (UserException unsaved) {
            session.tasks().onUiThread(() -> session.shell().notices().error(String.valueOf(unsaved.getMessage())));
        }
        return map;
    }

    /** Computes a map and shows it. If several are requested at once, only the latest is shown. */
    private void show(String title, Tasks.LongWork<Optional<WorkspaceMap>> source) {
        if (mapping != null) {
            mapping.cancel();
        }
        wantedEps = null;
        int request = ++mapRequests;
        int minPoints = wantedMinPoints;
        building.set(true);
        mapping = session.tasks()
                .start(
                        title,
                        progress -> source.run(progress)
                                .map(map -> new State(map, Clustering.of(map.places(), minPoints, null, null), null)),
                        found -> found.filter(fresh -> request == mapRequests).ifPresent(fresh -> {
                            selection.set(Selection.NONE);
                            state.set(Optional.of(
                                    fresh.withoutOthers(session.blind().get())));
                            refresh.run();
                        }));
        mapping.running().subscribe(running -> {
            if (request == mapRequests) {
                building.set(running);
            }
        });
    }

    /** Clusters the map again. If eps is null, it is chosen from the k-distance curve. */
    void recluster(int minPoints, @Nullable Double eps) {
        wantedMinPoints = minPoints;
        wantedEps = eps;
        recluster.run();
    }

    void selectCluster(int cluster) {
        state.get().ifPresent(known -> select(Clustering.name(cluster), known.members(cluster)));
    }

    void select(String title, int[] indices) {
        state.get().ifPresent(known -> {
            int[] typical = known.map.typicalFirst(indices);
            selection.set(new Selection(
                    title,
                    typicalFirst.get()
                            ? typical
                            : IntStream.range(0, typical.length)
                                    .map(i -> typical[typical.length - 1 - i])
                                    .toArray(),
                    null));
        });
    }

    /** Opens a queue. Unless the map is based on the atlas, it first learns from the latest labels. */
    void openQueue(Queue queue) {
        State known = state.get().orElse(null);
        if (known == null || (session.blind().get() && queue != Queue.TEACHING && queue != Queue.SHARED)) {
            session.shell()
                    .notices()
                    .say(
                            known == null
                                    ? "Build the map first"
                                    : "That queue would show others' labels, so blind mode hides it");
            return;
        }
        session.tasks()
                .start(
                        queue.title,
                        progress -> {
                            WorkspaceMap fresh =
                                    known.map.refreshed(session.workspace()).orElse(known.map);
                            WorkspaceMap map = queue == Queue.CONFLICTS || queue == Queue.SHARED
                                    ? fresh
                                    : fresh.relearned(progress);
                            State now = new State(map, known.clustering, ownDecisions(known.own != null));
                            return Map.entry(
                                    map,
                                    switch (queue) {
                                        case TEACHING ->
                                            LabelQueues.teaching(
                                                    map.pool(),
                                                    map.beliefs(),
                                                    i -> !now.isReviewed(i)
                                                            && !map.rows()
                                                                    .get(i)
                                                                    .signedOff(),
                                                    LabelQueues.TEACHING_BATCH,
                                                    map.revision());
                                        case DISAGREEING ->
                                            Arrays.stream(LabelQueues.disagreeing(
                                                            map.beliefs(),
                                                            i -> map.rows()
                                                                    .get(i)
                                                                    .humanLabel()))
                                                    .filter(i ->
                                                            map.rows().get(i).label()
                                                                    != map.beliefs()
                                                                            .likeliest(i))
                                                    .toArray();
                                        case CONFLICTS ->
                                            LabelQueues.disputed(
                                                    map.rows(),
                                                    session.workspace()
                                                            .subEpisodes()
                                                            .labelsByPeople());
                                        case EPISODE_LABELS ->
                                            LabelQueues.settling(
                                                    map.rows(),
                                                    map.beliefs(),
                                                    session.workspace()
                                                            .subEpisodes()
                                                            .episodeLabels());
                                        case SHARED ->
                                            LabelQueues.shared(
                                                    map.rows(),
                                                    session.workspace()
                                                            .subEpisodes()
                                                            .decisions(),
                                                    session.workspace().reviewer());
                                    });
                        },
                        result -> state.get()
                                .filter(now -> now.map.places() == known.map.places())
                                .ifPresent(now -> {
                                    state.set(Optional.of(new State(
                                            now.map.withBeliefs(result.getKey().beliefs()), now.clustering, now.own)));
                                    selection.set(new Selection(queue.title, result.getValue(), queue));
                                    refresh.run();
                                }));
    }

    private void refreshed(Optional<Refreshed> fresh) {
        State known = state.get().orElse(null);
        if (fresh.isEmpty()) {
            // Episodes have been deleted, and their points go with them.
            selection.set(Selection.NONE);
            state.set(Optional.empty());
            restore();
        } else if (known != null
                && known.map.places() == fresh.get().map.places()
                && (fresh.get().own != null) == session.blind().get()) {
            state.set(Optional.of(
                    new State(fresh.get().map.withBeliefs(known.map.beliefs()), known.clustering, fresh.get().own)));
        }
    }

    private @Nullable Map<SubEpisodeKey, Decision> ownDecisions(boolean blind) throws UserException {
        if (!blind) {
            return null;
        }
        Map<SubEpisodeKey, Decision> own = new HashMap<>();
        session.workspace()
                .subEpisodes()
                .decisions()
                .forEach((key, all) -> all.stream()
                        .filter(decision ->
                                decision.reviewer().equals(session.workspace().reviewer()))
                        .min(Comparator.comparing(Decision::origin))
                        .ifPresent(decision -> own.put(key, decision)));
        return own;
    }
}
