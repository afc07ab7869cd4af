package org.rhythmdesk.training.ear;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.window.LabelledWindow;
import org.rhythmdesk.training.window.WindowTable;

/** The ear half of the SMF paper's data, remade: windows of 1.25 s from the clear recordings, split by subject. */
public final class EarWindows {
    /** A match is under 5 samples away. */
    private static final int TOLERANCE_SAMPLES = 4;

    private EarWindows() {}

    /** Of every six subjects, two are for the test, one is for validation and three are for training. */
    public static WindowTable table(List<EarRecording> recordings, boolean augmented) throws UserException {
        List<EarRecording> clear = recordings.stream()
                .filter(recording -> recording.tier() == EarRecording.Tier.CLEAR)
                .toList();
        List<String> subjects =
                clear.stream().map(EarRecording::subject).distinct().sorted().toList();
        if (subjects.size() < 3) {
            throw new UserException(
                    "The experiment needs three subjects whose ear lead shows a clear heartbeat; there are "
                            + subjects.size());
        }
        Function<Set<Integer>, List<LabelledWindow>> of = places -> clear.stream()
                .filter(recording -> places.contains(subjects.indexOf(recording.subject()) % 6))
                .flatMap(EarWindows::windows)
                .toList();
        return new WindowTable(of.apply(Set.of(0, 3, 4)), of.apply(Set.of(1)), of.apply(Set.of(2, 5)), augmented);
    }

    /** As in the paper, every window holds a beat. */
    private static Stream<LabelledWindow> windows(EarRecording recording) {
        WindowInput input = WindowInput.of(recording.recording().lead(), Kind.EAR);
        int length = WindowInput.WINDOW_SAMPLES;
        return IntStream.range(0, input.samples().length / length)
                .mapToObj(window -> new LabelledWindow(
                        input.window(window * length),
                        Arrays.stream(recording.beats().seconds())
                                .mapToInt(seconds -> (int) Math.round(seconds * WindowInput.RATE_HZ) - window * length)
                                .filter(peak -> peak > 0 && peak < length - 1)
                                .toArray(),
                        TOLERANCE_SAMPLES,
                        0))
                .filter(window -> window.peaks().length > 0);
    }
}
