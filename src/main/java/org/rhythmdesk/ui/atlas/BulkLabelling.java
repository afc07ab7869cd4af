package org.rhythmdesk.ui.atlas;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.scene.control.CheckBox;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Labels many strips at once: asks first where that could surprise, and says what was left alone. */
final class BulkLabelling {
    private final AtlasModel atlas;
    private final Session session;
    private final Turns turns;
    private final BiConsumer<Tasks.Work<Action>, Consumer<Action>> saving;

    /** @param saving saves a decision, and then hands it on */
    BulkLabelling(
            AtlasModel atlas, Session session, Turns turns, BiConsumer<Tasks.Work<Action>, Consumer<Action>> saving) {
        this.atlas = atlas;
        this.session = session;
        this.turns = turns;
        this.saving = saving;
    }

    /** Gives the selection's unlabelled strips, or the whole map's, their suggestion as a model's label. */
    void acceptSuggestions(List<Integer> ticked) {
        AtlasModel.State state = atlas.state.get().orElse(null);
        if (state == null) {
            return;
        }
        boolean everywhere = atlas.selection.get().indices().length == 0
                || atlas.selection.get().queue() == Queue.TEACHING;
        Map<SubEpisodeKey, Label> labels = new LinkedHashMap<>();
        for (int index :
                everywhere ? IntStream.range(0, state.map().size()).boxed().toList() : ticked) {
            Label suggestion = state.suggestion(index);
            SubEpisodeRow row = state.map().rows().get(index);
            if (suggestion != null
                    && !row.signedOff()
                    && (row.origin() == null || row.origin() == Origin.MODEL_LABELLED)) {
                labels.put(row.key(), suggestion);
            }
        }
        if (labels.isEmpty()) {
            say("No unlabelled strip has a suggestion here");
            return;
        }
        session.shell()
                .dialogs()
                .confirm(
                        "Accept suggestions",
                        Words.count(labels.size(), "strip") + (everywhere ? " on the map" : " of the selection")
                                + " will take their suggestion as a label. They are recorded and exported as model-labelled, and retraining does not learn from them.",
                        "Accept",
                        () -> saving.accept(
                                () -> session.workspace().decisions().labelMany(labels, Origin.MODEL_LABELLED, false),
                                action -> say(Words.count(action.labelled().size(), "strip") + " model-labelled")));
    }

    /** @param shown how many strips are on the page */
    void label(List<Integer> chosen, Label label, boolean unseenToo, int shown, Runnable afterwards) {
        AtlasModel.State state = atlas.state.get().orElse(null);
        if (state == null || chosen.isEmpty()) {
            return;
        }
        Map<SubEpisodeKey, Label> labels = new LinkedHashMap<>();
        chosen.forEach(index -> labels.put(state.map().rows().get(index).key(), label));
        long locked = chosen.stream()
                .filter(index -> state.map().rows().get(index).signedOff())
                .count();
        List<Integer> differing = chosen.stream()
                .filter(index -> state.origin(index) == Origin.INDIVIDUAL
                        && state.label(index) != label
                        && !state.map().rows().get(index).signedOff())
                .toList();
        long own = differing.stream()
                .filter(index -> state.own() != null
                        || session.reviewer()
                                .get()
                                .equals(state.map().rows().get(index).reviewer()))
                .count();
        Consumer<Boolean> save = replaceOwn -> saving.accept(
                () -> session.workspace().decisions().labelMany(labels, Origin.BULK, replaceOwn), action -> {
                    long kept = differing.size() - (replaceOwn ? own : 0);
                    say(Words.count(chosen.size() - locked - kept, "strip") + " labelled " + label.title() + " in bulk"
                            + (kept > 0 ? "; " + Words.count(kept, "individual decision") + " kept" : "")
                            + (locked > 0 ? "; " + locked + " signed off and left alone" : ""));
                    afterwards.run();
                });
        if (own == 0 && !(unseenToo && chosen.size() > shown)) {
            save.accept(false);
            return;
        }
        turns.dropWaiting();
        CheckBox replace = new CheckBox("Also replace " + Words.count(own, "individual decision") + " of mine");
        Widgets.show(replace, own > 0);
        session.shell()
                .dialogs()
                .confirm(
                        "Label in bulk",
                        Dialogs.narrow(
                                Widgets.paragraph(Words.count(chosen.size(), "strip") + " will be labelled "
                                        + label.title() + (unseenToo ? ", including those on other pages" : "")
                                        + ". Individual decisions stay as they are."),
                                replace),
                        "Label",
                        () -> save.accept(replace.isSelected()));
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }
}
