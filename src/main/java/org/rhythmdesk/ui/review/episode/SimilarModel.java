package org.rhythmdesk.ui.review.episode;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.annotation.SimilarStrips;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;

/** The decided strips that are most like the selected one. */
final class SimilarModel {
    private static final int SHOWN = 3;

    /** It is empty while the search runs, so that one strip's neighbours are never shown for another. */
    final ObjectProperty<List<SubEpisodes.Strip>> strips = new SimpleObjectProperty<>(List.of());

    private final ReviewModel model;
    private final Session session;
    private final SimilarStrips search;
    private Optional<Key> wanted = Optional.empty();

    private record Key(long episodeId, long analysisRevision, int ordinal) {}

    /** @param delaying wraps the search, so that it does not compete with the drawing of a new episode */
    SimilarModel(ReviewModel model, Session session, UnaryOperator<Runnable> delaying) {
        this.model = model;
        this.session = session;
        search = new SimilarStrips(session.workspace());
        Runnable searchSoon = delaying.apply(new Reload<>(session.shell(), this::nextSearch, found -> {
                    if (wanted.equals(Optional.of(found.getKey()))) {
                        strips.set(found.getValue());
                    }
                })
                .onlyIf(() -> wanted.isPresent() && model.traced().get().isPresent()));
        for (ObservableValue<?> source : List.of(model.traced(), model.selected(), session.blind())) {
            source.subscribe(value -> {
                Optional<Key> key = model.traced()
                        .get()
                        .filter(episode -> !model.isBlind())
                        .map(episode -> new Key(
                                episode.id(),
                                episode.analysisRevision(),
                                model.selected().get()));
                if (!key.equals(wanted)) {
                    wanted = key;
                    strips.set(List.of());
                    searchSoon.run();
                }
            });
        }
    }

    private Tasks.Work<Map.Entry<Key, List<SubEpisodes.Strip>>> nextSearch() {
        Key key = wanted.orElseThrow();
        Episode episode = model.traced().get().orElseThrow();
        SubEpisode own = episode.analysis().subEpisodes().get(key.ordinal);
        return () -> Map.entry(
                key,
                search.nearest(session.desk().atlas(), own.features(), episode.id(), SHOWN).stream()
                        // A measurement, such as an asystole, can set two strips apart that their features do not.
                        .filter(strip ->
                                strip.row().suggestion() == own.suggestion().label())
                        .toList());
    }
}
