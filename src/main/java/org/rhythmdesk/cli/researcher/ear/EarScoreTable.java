package org.rhythmdesk.cli.researcher.ear;

import java.util.List;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.ear.EarScores;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.training.ear.EarRecording;

/** Prints cross-validated ear scores. */
final class EarScoreTable {
    private EarScoreTable() {}

    static void printHeader(Subcommand command) {
        command.print("Medians at 40 ms, on subjects that each model never saw");
        command.print(
                "%-30s %-7s %10s %7s %10s %8s %13s",
                "detector", "tier", "recordings", "recall", "precision", "PR area", "no heartbeat");
    }

    static void print(Subcommand command, List<EarScores> detectors) {
        for (EarScores scores : detectors) {
            for (EarRecording.Tier tier : EarRecording.Tier.values()) {
                if (!scores.of(tier).isEmpty()) {
                    double area = scores.area(tier);
                    command.print(
                            "%-30s %-7s %10d %7.3f %10.3f %8s %13d",
                            scores.detector(),
                            tier.id(),
                            scores.of(tier).size(),
                            scores.median(tier, BeatScore::recall),
                            scores.median(tier, BeatScore::precision),
                            Figures.text(area, 3),
                            scores.withoutHeartbeat(tier));
                }
            }
            if (scores.pauses().made() > 0) {
                command.print(
                        "  It hides %d of %d constructed pauses, and leaves %d gaps of 3 s or more in the clear recordings",
                        scores.pauses().hidden(), scores.pauses().made(), scores.gaps());
            }
        }
    }
}
