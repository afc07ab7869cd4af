package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.trace.ShapeGroups;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * The beats of one shape and one type in a recording.
 *
 * @param beats in order of time
 * @param alike false for the group that collects a type's beats that resemble no others
 */
public record BeatGroup(BeatType type, Beats beats, boolean alike) {
    /** Groups a lead's beats. The groups come in the order of their types, and within a type the largest first. */
    public static List<BeatGroup> of(Lead lead, Beats beats) {
        int[] shapeOf = ShapeGroups.of(MonitorBand.of(lead), beats.seconds()).groupOf();
        List<BeatGroup> groups = new ArrayList<>();
        for (BeatType type : BeatType.values()) {
            IntStream.range(0, shapeOf.length)
                    .filter(i -> beats.types()[i] == type)
                    .map(i -> shapeOf[i])
                    .distinct()
                    .mapToObj(shape -> new BeatGroup(
                            type, beats.keeping(i -> beats.types()[i] == type && shapeOf[i] == shape), shape >= 0))
                    .sorted(Comparator.comparing((BeatGroup group) -> !group.alike)
                            .thenComparingInt(group -> -group.beats.count()))
                    .forEachOrdered(groups::add);
        }
        return groups;
    }
}
