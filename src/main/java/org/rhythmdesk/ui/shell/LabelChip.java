package org.rhythmdesk.ui.shell;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.Standing;

/** A sub-episode's state in one glance. Shape and sign, not colour, tell a suggestion from a decision. */
public final class LabelChip extends javafx.scene.control.Label {
    public LabelChip() {
        setMinWidth(USE_PREF_SIZE);
    }

    /** The key that gives a label, in every view. */
    public static String keyOf(Label label) {
        return label == Label.NOISE ? "X" : label.title().substring(0, 1);
    }

    /** The style class that gives a node its label's colour. */
    public static String toneOf(Label label) {
        return "tone-" + label.id();
    }

    /** One of an episode's strips. */
    public LabelChip show(Episode episode, int ordinal, boolean blind) {
        Optional<Standing> standing = episode.standing(ordinal);
        return show(
                standing.map(Standing::label).orElse(null),
                standing.map(Standing::origin).orElse(null),
                blind ? null : episode.reviewed().proposal(ordinal));
    }

    /** A null suggestion is hidden, as in blind mode. */
    public LabelChip show(@Nullable Label label, @Nullable Origin origin, @Nullable Label suggestion) {
        if (origin == Origin.CONFLICT) {
            look("Conflict", Feather.ALERT_TRIANGLE, "Reviewers disagree", "conflict");
        } else if (label != null && origin != null && origin.isReviewers()) {
            look(
                    label.title(),
                    origin == Origin.BULK ? Feather.LAYERS : Feather.CHECK,
                    label.title() + ", decided",
                    "decided",
                    toneOf(label));
        } else if (label != null && origin != null) {
            look(label.title(), null, label.title() + ", " + origin.id(), "adopted", toneOf(label));
        } else if (suggestion != null) {
            look(suggestion.title() + "?", null, suggestion.title() + ", suggested", "suggested", toneOf(suggestion));
        } else {
            look("No label", null, "No label", "suggested");
        }
        return this;
    }

    private void look(String text, @Nullable Ikon icon, String spoken, String... classes) {
        setText(text);
        setGraphic(icon == null ? null : new FontIcon(icon));
        setAccessibleText(spoken);
        Widgets.restyle(
                this,
                Stream.concat(Stream.of("label", "chip"), Arrays.stream(classes))
                        .toArray(String[]::new));
    }
}
