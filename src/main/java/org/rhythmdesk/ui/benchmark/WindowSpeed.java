package org.rhythmdesk.ui.benchmark;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.animation.AnimationTimer;
import javafx.application.Platform;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.benchmark.WorklistSpeed;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.Launch;
import org.rhythmdesk.ui.MainWindow;
import org.rhythmdesk.ui.WindowStart;
import org.rhythmdesk.ui.atlas.MapSketch;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.review.state.ReviewModel;

/** Times the real window, from a key to the frame that shows its effect. Its scratch workspace starts empty. */
public final class WindowSpeed {
    private static final int RUNS = 21;
    private static final int MAP_POINTS = 100_000;
    private static final int FRAMES = 150;
    private static final double DAY_SECONDS = 86_400;
    private static final double PLOT_RATE_HZ = 360;

    private final MainWindow window;
    private final Stage stage;
    private final Consumer<String> lines;

    private WindowSpeed(MainWindow window, Stage stage, Consumer<String> lines) {
        this.window = window;
        this.stage = stage;
        this.lines = lines;
    }

    /** Fills a workspace. */
    @FunctionalInterface
    public interface Filling {
        void fill(Desk desk) throws UserException;
    }

    public static void measure(Launch launch, Filling filling, Consumer<String> lines) throws UserException {
        WindowStart.Started started = WindowStart.start(launch)
                .orElseThrow(() ->
                        new UserException("This benchmark needs a display; on a server, run it through xvfb-run."));
        WindowSpeed speed = new WindowSpeed(started.window(), started.stage(), lines);
        try {
            speed.untilShown(() -> {}, () -> true);
            speed.sinceLaunch("First frame, from the JVM's start");
            speed.untilShown(() -> {}, () -> started.window().workbench().isPresent());
            speed.sinceLaunch("Ready for work");
            filling.fill(started.window().workbench().orElseThrow().session().desk());
            speed.review();
            speed.map();
            speed.plot();
        } finally {
            Platform.runLater(started.window()::close);
            started.window().closed().join();
        }
    }

    private void sinceLaunch(String name) {
        lines.accept(String.format(
                Locale.ROOT,
                "%-44s%6d ms",
                name,
                ManagementFactory.getRuntimeMXBean().getUptime()));
    }

    private void review() {
        ReviewModel model = window.workbench().orElseThrow().review().model();
        untilShown(() -> {}, () -> model.episode().get().isPresent());
        lines.accept(
                String.format(Locale.ROOT, "In a window of %.0f by %.0f pixels:", stage.getWidth(), stage.getHeight()));
        for (var filter : WorklistSpeed.FILTERS.entrySet()) {
            List<Double> times = new ArrayList<>();
            for (int run = 0; run < RUNS / 3; run++) {
                filtered(model, WorklistFilter.TO_REVIEW);
                times.add(filtered(model, filter.getValue()));
            }
            lines.accept(WorklistSpeed.line("Filter: " + filter.getKey(), times));
        }
        filtered(model, WorklistFilter.TO_REVIEW);
        List<Double> times = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            rest();
            Optional<Long> before = model.episode().get().map(Episode::id);
            times.add(untilShown(
                    window.workbench().orElseThrow().review().deciding()::finish,
                    () -> !model.episode().get().map(Episode::id).equals(before)));
        }
        lines.accept(WorklistSpeed.line("Sign off and show the next episode", times));
    }

    private double filtered(ReviewModel model, WorklistFilter filter) {
        rest();
        return untilShown(
                () -> model.worklist().setFilter(filter), () -> model.worklist().isShowing(filter));
    }

    private void map() {
        Random random = new Random(1);
        double[][] centres = Stream.generate(() -> new double[] {100 * random.nextDouble(), 100 * random.nextDouble()})
                .limit(40)
                .toArray(double[][]::new);
        double[][] places = IntStream.range(0, MAP_POINTS)
                .mapToObj(i -> new double[] {
                    centres[i % 40][0] + 4 * random.nextGaussian(), centres[i % 40][1] + 4 * random.nextGaussian()
                })
                .toArray(double[][]::new);
        List<Double> frames = frames(() -> {
            MapSketch map = new MapSketch();
            map.show(
                    places,
                    IntStream.range(0, MAP_POINTS)
                            .mapToObj(i -> Ink.series(i % 40))
                            .toArray(Ink[]::new));
            // As in the Atlas view, the map has half the window's width and two thirds of its height.
            map.setMaxSize(stage.getWidth() / 2, stage.getHeight() * 2 / 3);
            stage.getScene().setRoot(new StackPane(map));
            return frame -> map.panBy(4 * Math.cos(frame / 10.0), 4 * Math.sin(frame / 10.0));
        });
        lines.accept(WorklistSpeed.line("A frame of panning " + MAP_POINTS + " points", frames));
    }

    /** Pans a plot of a day of ECG, as high as the Lab's trace, at three zooms. */
    private void plot() {
        float[] minute = new SimulatedEcg(1, 1)
                .sinus(62, 70)
                .recording("minute", PLOT_RATE_HZ, 60)
                .lead()
                .millivolts();
        Plotted day = Plotted.trace(
                        "",
                        new Trace(
                                i -> minute[i % minute.length],
                                (int) (DAY_SECONDS * PLOT_RATE_HZ),
                                PLOT_RATE_HZ,
                                0,
                                Ink.TRACE,
                                1.2))
                .prepared();
        for (double seconds : new double[] {10, 1800, DAY_SECONDS / 2}) {
            List<Double> frames = frames(() -> {
                var shown = new TimeWindow();
                shown.limitTo(DAY_SECONDS);
                shown.show(0, seconds);
                Panel panel = new Panel(100)
                        .follow(shown, new SimpleDoubleProperty())
                        .axis("s")
                        .show(new Drawing("").with(day));
                panel.setMaxHeight(0.15 * stage.getHeight());
                stage.getScene().setRoot(new StackPane(panel));
                return frame -> shown.pan(seconds / FRAMES);
            });
            lines.accept(WorklistSpeed.line(
                    String.format(Locale.ROOT, "A frame of panning %.0f s of a day's ECG", seconds), frames));
        }
    }

    /** Times frames after a warm-up. The supplier sets the scene, and returns what is to be done in each frame. */
    private static List<Double> frames(Supplier<IntConsumer> scene) {
        CompletableFuture<List<Double>> frames = new CompletableFuture<>();
        Platform.runLater(() -> {
            IntConsumer step = scene.get();
            List<Double> times = new ArrayList<>();
            new AnimationTimer() {
                private long last = System.nanoTime();

                @Override
                public void handle(long now) {
                    times.add(WorklistSpeed.millisecondsSince(last));
                    last = System.nanoTime();
                    step.accept(times.size());
                    if (times.size() == FRAMES) {
                        stop();
                        frames.complete(times.subList(FRAMES / 3, FRAMES));
                    }
                }
            }.start();
        });
        return frames.join();
    }

    /** Waits for the previous step's background work, which in real use ends while the reviewer looks at the strips. */
    private static void rest() {
        LockSupport.parkNanos(400_000_000L);
    }

    /**
     * Returns the milliseconds from an action until its result is on screen. That is one JavaFX pulse after the one
     * that drew it, because a pulse waits for the previous frame.
     */
    private double untilShown(Runnable action, BooleanSupplier done) {
        CompletableFuture<Double> taken = new CompletableFuture<>();
        Platform.runLater(() -> {
            long start = System.nanoTime();
            action.run();
            new AnimationTimer() {
                private boolean drawn;

                @Override
                public void handle(long now) {
                    if (drawn) {
                        stop();
                        taken.complete(WorklistSpeed.millisecondsSince(start));
                    }
                    drawn = done.getAsBoolean();
                }
            }.start();
        });
        return taken.orTimeout(2, TimeUnit.MINUTES).join();
    }
}
