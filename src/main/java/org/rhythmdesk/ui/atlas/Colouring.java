package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.ui.chart.Ink;

/** What the colour of a point says. Each label also has a shape of its own, so that nothing rests on colour alone. */
enum Colouring {
    CLUSTER("Colour: cluster"),
    LABEL("Colour: label"),
    SUGGESTION("Colour: suggestion"),
    DISAGREEMENT("Colour: disagreement");

    final String title;

    Colouring(String title) {
        this.title = title;
    }

    Ink[] inks(AtlasModel.State state) {
        return IntStream.range(0, state.map().size())
                .mapToObj(index -> ink(state, index))
                .toArray(Ink[]::new);
    }

    /** The key to the colours, in order. */
    Map<Ink, String> legend() {
        Map<Ink, String> legend = new LinkedHashMap<>();
        if (this == LABEL || this == SUGGESTION) {
            Arrays.stream(Label.values()).forEach(label -> legend.put(Ink.of(label), label.title()));
        } else if (this == DISAGREEMENT) {
            legend.put(Ink.DANGER, "Label differs from suggestion");
            legend.put(Ink.MUTED, "They agree");
        }
        legend.put(Ink.UNLABELLED, this == CLUSTER ? "Outlier" : "None");
        return legend;
    }

    private Ink ink(AtlasModel.State state, int index) {
        Label label = state.label(index);
        Label suggestion = state.suggestion(index);
        int cluster = state.clustering().clusterOf()[index];
        return switch (this) {
            case CLUSTER -> cluster == Cluster.OUTLIERS ? Ink.UNLABELLED : Ink.series(cluster);
            case LABEL -> label == null ? Ink.UNLABELLED : Ink.of(label);
            case SUGGESTION -> suggestion == null ? Ink.UNLABELLED : Ink.of(suggestion);
            case DISAGREEMENT ->
                label == null || suggestion == null ? Ink.UNLABELLED : label == suggestion ? Ink.MUTED : Ink.DANGER;
        };
    }
}
