package org.rhythmdesk.ui.lab;

import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Job;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;

/**
 * One tab of the Lab. It computes a result of type {@code R} off the UI thread, when it is in front and the recording or
 * its own settings have changed, and then draws from that result alone.
 */
abstract class Inspector<R> {
    final Shell shell;
    final LabState state;
    /** The row of controls. */
    final FlowPane tools = Widgets.styled(new FlowPane(), "tools");
    /** The panels, which are what is exported. */
    final VBox figure = Widgets.styled(new VBox(), "figure-area");

    private final String title;
    private final Label message = Widgets.paragraph("", "muted", "padded");
    private final ScrollPane scroll = Widgets.growing(Widgets.styled(new ScrollPane(figure), "plain"));
    private final VBox root = new VBox(tools, message, scroll);
    private boolean inFront;
    private boolean stale = true;
    private @Nullable Job job;
    private int requests;
    private @Nullable R result;
    private @Nullable Recording shown;

    Inspector(String title, Shell shell, LabState state) {
        this.title = title;
        this.shell = shell;
        this.state = state;
        scroll.setFitToWidth(true);
        scroll.setFitToHeight(true);
        state.recording().subscribe(() -> {
            result = null;
            recompute();
        });
    }

    /** Reads the settings now, on the UI thread, and returns the work that is then done off it. */
    abstract Tasks.LongWork<R> work(Recording recording);

    abstract void draw(Recording recording, R computed);

    /** The errors that the keys jump between. */
    BeatErrors errors(Recording recording, R computed) {
        return BeatErrors.NONE;
    }

    final String title() {
        return title;
    }

    final Node node() {
        return root;
    }

    final Optional<R> result() {
        return Optional.ofNullable(result);
    }

    final BeatErrors errors() {
        return result == null || shown == null ? BeatErrors.NONE : errors(shown, result);
    }

    final void setInFront(boolean value) {
        inFront = value;
        if (stale) {
            recompute();
        } else {
            redraw();
        }
    }

    final void redraw() {
        if (inFront && result != null && shown != null) {
            draw(shown, result);
        }
    }

    final void recompute() {
        int request = ++requests;
        stale = true;
        Recording recording = state.recording().get();
        if (job != null) {
            job.cancel();
        }
        if (!inFront || recording == null) {
            return;
        }
        if (result == null) {
            say("Working…");
        }
        Tasks.LongWork<R> work = work(recording);
        job = shell.tasks().start(title, progress -> attempt(work, progress, recording), show -> {
            if (request == requests) {
                show.run();
            }
        });
        job.running().subscribe(running -> {
            if (!running && request == requests && stale) {
                say("Not finished. Choose another tab and then this one to try again.");
            }
        });
    }

    /** A refusal, such as an engine that cannot load, concerns this tab only and is shown in it. */
    private Runnable attempt(Tasks.LongWork<R> work, Progress progress, Recording recording) {
        try {
            R computed = work.run(progress);
            return () -> {
                stale = false;
                result = computed;
                shown = recording;
                say("");
                redraw();
            };
        } catch (UserException refused) {
            return () -> {
                stale = false;
                result = null;
                say(String.valueOf(refused.getMessage()));
            };
        }
    }

    private void say(String text) {
        message.setText(text);
        Widgets.show(message, !text.isEmpty());
        scroll.setVisible(text.isEmpty());
    }

    static Button button(String text, Runnable action) {
        return Widgets.button(text, action, "small");
    }
}
