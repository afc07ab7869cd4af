package org.rhythmdesk.evaluation.smf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.scoring.BeatScore;

class SmfExperimentTest {
    private static SmfExperiment.Row row(int... foundOfHundred) {
        return new SmfExperiment.Row(
                "method",
                Double.NaN,
                IntStream.of(foundOfHundred)
                        .mapToObj(
                                found -> new SmfExperiment.Run(1, 0, new BeatScore(found, 100 - found, 100 - found), 0))
                        .toList());
    }

    @Test
    void thePValueIsWelchsAndNeedsTwoSeedsOnEachSide() {
        // From SciPy: ttest_ind([.95, .96, .97], [.90, .92, .94], equal_var=False).
        assertThat(row(95, 96, 97).pValueAgainst(row(90, 92, 94))).isCloseTo(0.05479, within(1e-4));
        assertThat(row(95, 96, 97).pValueAgainst(row(90))).isNaN();
    }
}
