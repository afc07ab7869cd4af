package org.rhythmdesk.analysis.findings;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Collects the findings of a lead. */
public final class Findings {
    private static final double LEAST_FLUTTER_SECONDS = 5;

    private Findings() {}

    /**
     * Returns the findings in order of time.
     *
     * @param pauseSeconds the length from which a gap is a pause that should be named
     */
    public static List<Finding> in(MeasuredLead measured, double pauseSeconds) {
        List<Finding> fibrillation = VentricularFibrillation.find(measured);
        SpanSet fibrillating = SpanSet.of(fibrillation.stream().map(Finding::span), 0);
        BeatRuns runs = new BeatRuns(measured.reading().details(), measured.noSignal());
        List<Finding> block = new AvBlock(measured).find();
        List<Finding> ventricular = runs.ventricular();
        Stream<Finding> others = Stream.of(
                        ventricular,
                        VentricularFibrillation.bursts(measured, ventricular),
                        runs.supraventricular(),
                        runs.bigeminy(),
                        runs.paced(),
                        runs.flutter(LEAST_FLUTTER_SECONDS),
                        block,
                        new PauseKinds(measured, block).find(pauseSeconds))
                .flatMap(List::stream)
                .filter(finding -> fibrillating.share(finding.span()) < 0.5);
        return Stream.concat(fibrillation.stream(), others)
                .sorted(Comparator.comparingDouble(finding -> finding.span().startSeconds()))
                .toList();
    }
}
