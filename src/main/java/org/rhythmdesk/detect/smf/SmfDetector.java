package org.rhythmdesk.detect.smf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * The Sequential Matched Filter on a whole recording.
 *
 * <p>The paper treats single windows that each hold a beat. Here the windows overlap and vote, are scaled by the
 * recording's beat height, and a peak must have some of that height.
 */
public final class SmfDetector implements BeatDetector, AutoCloseable {
    private final SmfPolicy policy;
    private final double threshold;

    public SmfDetector(Weights weights) throws EngineUnavailableException {
        policy = new SmfPolicy(weights);
        threshold = weights.number("threshold");
    }

    public SmfPolicy policy() {
        return policy;
    }

    @Override
    public Beats detect(Lead lead) {
        return vote(lead, chains -> {}).beats(threshold);
    }

    /** As {@link #detect}, keeping every template and signal: 10 kB for each second. */
    public SmfResult inspect(Lead lead) {
        List<SmfChain> chains = new ArrayList<>();
        WindowVote vote = vote(lead, chains::addAll);
        return new SmfResult(List.copyOf(chains), vote, threshold, vote.beats(threshold));
    }

    private WindowVote vote(Lead lead, Consumer<List<SmfChain>> witness) {
        return WindowVote.of(WindowInput.of(lead, policy.design().lead()), windows -> {
            List<SmfChain> chains = policy.run(windows);
            witness.accept(chains);
            return chains.stream().map(SmfChain::output).toArray(float[][]::new);
        });
    }

    @Override
    public void close() {
        policy.close();
    }
}
