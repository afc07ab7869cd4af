package org.rhythmdesk.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;

class TypeScoreTest {
    private static Beats typed(String letters) {
        return Beats.of(IntStream.range(0, letters.length()).asDoubleStream().toArray())
                .withTypes(i -> BeatType.ofLetter(letters.charAt(i)));
    }

    @Test
    void fusionBeatsAndSBeatsInAfCountNeitherWay() {
        TypeScore score = TypeScore.of(typed("NVVQSSNS"), typed("VVNVSNSN"), seconds -> seconds >= 6);
        assertThat(score)
                .isEqualTo(new TypeScore(new BeatScore(8, 0, 0), new BeatScore(1, 1, 1), new BeatScore(1, 0, 1)));
    }
}
