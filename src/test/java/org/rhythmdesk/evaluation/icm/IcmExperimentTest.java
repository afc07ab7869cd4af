package org.rhythmdesk.evaluation.icm;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.edf.EdfWriter;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;

class IcmExperimentTest {
    private static final int EPISODES = 8;

    @TempDir
    Path folder;

    @Test
    void methodsThatLearnFromEpisodesTellAfFromSinusRhythmInSubEpisodes() throws Exception {
        var episodes = new StringBuilder("episode,patient,labels\n");
        var subEpisodes = new StringBuilder("episode,start_s,end_s,label\n");
        for (int i = 0; i < EPISODES + 2; i++) {
            String label = i % 2 == 0 ? "af" : "normal";
            var ecg = new SimulatedEcg(i, i);
            Lead lead = (i % 2 == 0 ? ecg.af(62, 100) : ecg.sinus(62, 70))
                    .recording("e", 128, 60)
                    .lead();
            Path split = Files.createDirectories(folder.resolve(i < EPISODES ? "train" : "test"));
            EdfWriter.write(split.resolve("e" + i + ".edf"), List.of(lead), EpisodeFacts.NONE);
            episodes.append("e" + i + ",p" + i + "," + label + "\n");
            for (int start = 0; start < 60; start += 10) {
                subEpisodes.append("e" + i + "," + start + "," + (start + 10) + "," + label + "\n");
            }
        }
        Files.writeString(folder.resolve("episodes.csv"), episodes);
        Files.writeString(folder.resolve("sub-episodes.csv"), subEpisodes);
        Map<String, Confusion> results = new LinkedHashMap<>();

        new IcmExperiment(4, 10, 1)
                .run(
                        folder.resolve("train"),
                        folder.resolve("test"),
                        refusal -> {
                            throw new AssertionError(refusal);
                        },
                        Progress.NONE,
                        results::put);

        assertThat(results).containsOnlyKeys("Clusters, no noise step", "Feature ensemble", "ResNet-34");
        assertThat(results.values()).extracting(Confusion::total).containsOnly(12L);
        assertThat(results.get("Feature ensemble").accuracy()).isGreaterThan(0.9);
    }
}
