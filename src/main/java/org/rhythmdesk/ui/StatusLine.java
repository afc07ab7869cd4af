package org.rhythmdesk.ui;

import javafx.animation.PauseTransition;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import org.controlsfx.control.StatusBar;
import org.rhythmdesk.ui.shell.Job;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Widgets;

/** The foot of the window: the last remark, running jobs with Cancel, and whatever the window adds at the right. */
final class StatusLine extends StatusBar {
    StatusLine(Shell shell, Node... atRight) {
        getStyleClass().add("status-line");
        textProperty().bind(shell.notices().status());
        PauseTransition fading = new PauseTransition(javafx.util.Duration.seconds(10));
        fading.setOnFinished(event -> shell.notices().say(""));
        textProperty().subscribe(text -> {
            if (!text.isEmpty()) {
                fading.playFromStart();
            }
        });
        HBox jobs = Widgets.row(18);
        shell.tasks()
                .jobs()
                .subscribe(() -> jobs.getChildren()
                        .setAll(shell.tasks().jobs().stream()
                                .map(job -> job(job, shell.notices()))
                                .toList()));
        getRightItems().add(jobs);
        getRightItems().addAll(atRight);
    }

    private static Node job(Job job, Notices notices) {
        ProgressBar bar = Widgets.styled(new ProgressBar(), "small");
        bar.setPrefWidth(140);
        // An indeterminate bar would repaint the window without pause while the processor is busiest.
        bar.progressProperty().bind(Bindings.max(0, job.fraction()));
        bar.setAccessibleText(job.title());
        Label message = Widgets.text("", "muted");
        message.textProperty().bind(job.message());
        Hyperlink cancel = Widgets.rigid(new Hyperlink("Cancel"));
        cancel.setOnAction(event -> {
            job.cancel();
            notices.say(job.title() + ": cancelled");
        });
        return Widgets.row(8, Widgets.rigid(Widgets.text(job.title(), "strong")), message, bar, cancel);
    }
}
