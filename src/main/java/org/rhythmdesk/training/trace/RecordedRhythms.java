package org.rhythmdesk.training.trace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/** Minutes of real beat times and types from annotations without signals, most of them around some event. */
final class RecordedRhythms {
    private static final double SECONDS = 64;
    private static final int MOST_PER_RECORD = 120;
    /** In these rhythms, the annotations do not tell where the P waves are. */
    private static final Set<String> UNUSABLE = Set.of("(AVB", "(Noise", "(Unclassifiable", "(MAT");

    private final List<RhythmPlan> plans = new ArrayList<>();

    private RecordedRhythms() {}

    /** Reads every annotation file in the subfolders of a folder. */
    static RecordedRhythms read(Path folder, Random random) throws UserException {
        RecordedRhythms rhythms = new RecordedRhythms();
        try (Stream<Path> walk = Files.walk(folder)) {
            for (Path file : walk.filter(path -> path.toString().endsWith(".atr"))
                    .sorted()
                    .toList()) {
                rhythms.addRecord(AnnotationFile.read(file, LabelledTrace.RATE_HZ), random);
            }
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
        if (rhythms.plans.isEmpty()) {
            throw new UserException(folder, "it holds no annotation files with a minute of typed beats");
        }
        return rhythms;
    }

    RhythmPlan draw(Random random) {
        return plans.get(random.nextInt(plans.size()));
    }

    private void addRecord(List<Annotation> annotations, Random random) {
        List<Annotation> beats = new ArrayList<>();
        List<String> rhythms = new ArrayList<>();
        List<Integer> ectopic = new ArrayList<>();
        List<Integer> events = new ArrayList<>();
        String rhythm = "(N";
        for (Annotation annotation : annotations) {
            if (annotation.symbol() == '+' && annotation.note().startsWith("(")) {
                rhythm = annotation.note();
                events.add(beats.size());
            } else if (annotation.isBeat()) {
                if (annotation.beatType() != BeatType.NORMAL) {
                    ectopic.add(beats.size());
                }
                if (!beats.isEmpty()
                        && annotation.seconds() - beats.get(beats.size() - 1).seconds() > 2) {
                    events.add(beats.size());
                }
                beats.add(annotation);
                rhythms.add(rhythm);
            }
        }
        Beats times = AnnotationFile.beatsOf(beats);
        for (int left = Math.min(MOST_PER_RECORD, beats.size() / 150); left > 0; left--) {
            List<Integer> choice = left % 2 == 0 ? ectopic : events;
            int centre = choice.isEmpty() || left % 5 == 0
                    ? random.nextInt(beats.size())
                    : Math.min(beats.size() - 1, choice.get(random.nextInt(choice.size())));
            int first = times.indexFrom(times.seconds()[centre] - SECONDS / 2);
            int end = times.indexFrom(times.seconds()[first] + SECONDS);
            if (end < beats.size()) {
                plan(beats.subList(first, end + 1), rhythms.subList(first, end + 1))
                        .ifPresent(plans::add);
            }
        }
    }

    private static Optional<RhythmPlan> plan(List<Annotation> beats, List<String> rhythms) {
        RhythmPlan plan = new RhythmPlan();
        double origin = beats.get(0).seconds() + 0.7;
        for (int i = 1; i < beats.size(); i++) {
            Span interval =
                    new Span(beats.get(i - 1).seconds() - origin, beats.get(i).seconds() - origin);
            BeatType type = beats.get(i).beatType();
            if (UNUSABLE.contains(rhythms.get(i)) || type == BeatType.UNKNOWN || interval.durationSeconds() < 0.22) {
                return Optional.empty();
            }
            RhythmPlan.Atria atria = switch (type) {
                case NORMAL -> RhythmPlan.Atria.SINUS;
                case SUPRAVENTRICULAR -> RhythmPlan.Atria.ECTOPIC;
                default -> RhythmPlan.Atria.NONE;
            };
            if (rhythms.get(i).startsWith("(AFIB")) {
                atria = RhythmPlan.Atria.NONE;
                type = type == BeatType.SUPRAVENTRICULAR ? BeatType.NORMAL : type;
                boolean continues = i > 1 && rhythms.get(i - 1).startsWith("(AFIB");
                double start = continues
                        ? plan.fibrillation.remove(plan.fibrillation.size() - 1).startSeconds()
                        : interval.startSeconds();
                plan.fibrillation.add(new Span(start, interval.endSeconds()));
            }
            if (type == BeatType.SUPRAVENTRICULAR
                    && beats.get(i - 1).beatType() == type
                    && interval.durationSeconds() > 0.55) {
                plan.doubtful.add(new RhythmPlan.Named(
                        new Span(interval.startSeconds() - 0.4, interval.endSeconds() + 0.4),
                        TraceOutput.ECTOPIC_ATRIAL));
            }
            plan.beats.add(new RhythmPlan.Beat(interval.endSeconds(), type, atria, 0));
        }
        return Optional.of(plan);
    }
}
