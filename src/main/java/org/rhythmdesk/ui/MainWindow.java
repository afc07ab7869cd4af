package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.control.PasswordField;
import javafx.scene.image.Image;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.scene.shape.SVGPath;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.LoginException;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Job;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Theme;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The main window. It appears at once, shows the workspace when that has opened, and closes the workspace safely. */
public final class MainWindow {
    private static final Logger LOG = LoggerFactory.getLogger(MainWindow.class);

    /** A second request to close within this time closes the window even if something could not be saved. */
    private static final Duration INSISTING = Duration.ofSeconds(30);

    private final Stage stage;
    private final UserSettings settings;
    private final ExecutorService queue = Executors.newSingleThreadExecutor(MainWindow::daemon);
    private final ExecutorService background = Executors.newCachedThreadPool(MainWindow::daemon);
    private final Shell shell;
    private final WindowState state;
    private final BorderPane frame = new BorderPane();
    private final BorderPane body = new BorderPane();
    private final VBox rail = Widgets.styled(new VBox(), "rail");
    private final StackPane root = new StackPane(frame);
    private final ObjectProperty<Theme> theme = new SimpleObjectProperty<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private @Nullable Workbench workbench;
    private Instant askedToClose = Instant.MIN;

    private MainWindow(Stage stage, UserSettings settings) {
        this.stage = stage;
        this.settings = settings;
        Notices notices = new Notices();
        shell = new Shell(
                new Tasks(this::inOrder, this::inBackground, Platform::runLater, notices), notices, new Dialogs(stage));
        Thread.currentThread().setUncaughtExceptionHandler((thread, fault) -> {
            LOG.error("The window met a fault", Faults.withoutMessages(fault));
            notices.error(Faults.describe(fault));
        });
        Scene scene = new Scene(root);
        theme.set(settings.choice("theme", Theme.LIGHT));
        theme.subscribe(chosen -> {
            chosen.apply(scene);
            settings.set("theme", chosen);
        });
        SVGPath mark = Widgets.styled(new SVGPath(), "mark");
        mark.setContent("M0 14 H8 L11 9 L14 14 L18 0 L22 23 L25 14 H34");
        rail.getChildren().add(Widgets.styled(new StackPane(mark), "brand"));
        rail.setMinWidth(62);
        frame.setLeft(rail);
        frame.setCenter(body);
        body.setTop(banner(notices));
        body.setCenter(Widgets.text("Opening the workspace…", "muted"));
        stage.setTitle("RhythmDesk");
        stage.getIcons()
                .add(new Image(
                        requireNonNull(MainWindow.class.getResource("icon.png")).toExternalForm()));
        stage.setScene(scene);
        stage.setOnCloseRequest(event -> {
            event.consume();
            close();
        });
        state = new WindowState(stage, settings);
    }

    /** Call on the JavaFX thread. */
    public static MainWindow show(Stage stage, Launch launch) {
        return show(stage, new Opening(launch));
    }

    static MainWindow show(Stage stage, Opening opening) {
        MainWindow window = new MainWindow(stage, opening.settings);
        stage.show();
        window.await(opening);
        return window;
    }

    /** Completes once the window is gone and everything is saved. */
    public CompletableFuture<Boolean> closed() {
        return closed;
    }

    /**
     * Closes the window once every pending decision is saved. If a note cannot be saved, the first request is refused.
     */
    public void close() {
        if (workbench == null || Instant.now().isBefore(askedToClose.plus(INSISTING))) {
            finish();
            return;
        }
        askedToClose = Instant.now();
        workbench.settleThen(this::finish);
    }

    /** The open workspace's views; empty until a workspace has opened. */
    public Optional<Workbench> workbench() {
        return Optional.ofNullable(workbench);
    }

    private void finish() {
        state.remember();
        List.copyOf(shell.tasks().jobs()).forEach(Job::cancel);
        Workbench open = workbench;
        if (open != null) {
            open.stop();
        }
        boolean connected = open != null && open.session().connected().get();
        stage.hide();
        inOrder(() -> {
            try {
                settings.save();
                background.shutdown();
                // Lets an import finish its episode and an export remove its partial file.
                background.awaitTermination(5, TimeUnit.SECONDS);
                if (open != null && connected) {
                    // The last signature may be only a moment old.
                    open.session().desk().deliver();
                }
            } catch (UserException unsent) {
                LOG.warn("The outbox could not be served before closing; its results stay queued");
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            } finally {
                if (open != null) {
                    open.session().desk().close();
                }
                closed.complete(true);
            }
        });
        queue.shutdown();
    }

    private void await(Opening opening) {
        AtomicBoolean wantsPassword = new AtomicBoolean();
        shell.tasks()
                .fetch(
                        () -> {
                            try {
                                return opening.await();
                            } catch (LoginException refused) {
                                wantsPassword.set(true);
                                throw refused;
                            }
                        },
                        desk -> {
                            if (stage.isShowing()) {
                                workbench = new Workbench(
                                        new Session(shell, desk),
                                        opening.launch,
                                        new Workbench.Frame(root, frame, body, rail, theme, this::close));
                            } else {
                                desk.close();
                            }
                        },
                        problem -> showRefusal(opening, problem, wantsPassword.get()));
    }

    private void showRefusal(Opening opening, String problem, boolean wantsPassword) {
        Location location = opening.launch.request().location();
        if (wantsPassword && location instanceof Location.Server server) {
            PasswordField password = new PasswordField();
            password.setAccessibleText("Password");
            Runnable signIn = () -> await(opening.retryAt(server.withPassword(password.getText())));
            password.setOnAction(event -> signIn.run());
            body.setCenter(Widgets.emptyState(
                    Feather.LOCK,
                    "Sign in",
                    server.password() == null
                            ? "The team's database asks for your password, which is not stored.\n" + server
                            : "That password was refused. Type it again.",
                    password,
                    Widgets.button("Sign in", signIn, "accent")));
            password.requestFocus();
        } else {
            body.setCenter(Widgets.emptyState(
                    Feather.ALERT_TRIANGLE,
                    "The workspace cannot be opened",
                    problem,
                    Widgets.button("Try again", () -> await(opening.retryAt(location)), "accent"),
                    Widgets.button(
                            "Choose another folder…",
                            () -> shell.dialogs()
                                    .openFolder(
                                            "Workspace",
                                            folder -> await(opening.retryAt(new Location.Local(folder)))))));
        }
    }

    private static Node banner(Notices notices) {
        Label text = Widgets.growing(Widgets.paragraph(""));
        text.setId("problem");
        text.setMaxWidth(Double.MAX_VALUE);
        text.textProperty().bind(notices.problem());
        // The banner stays up after later saves succeed, so it gives the time of the failure.
        Label when = Widgets.rigid(Widgets.text("", "muted", "fine"));
        HBox banner = Widgets.styled(
                Widgets.row(
                        10,
                        new FontIcon(Feather.ALERT_TRIANGLE),
                        text,
                        when,
                        Widgets.iconButton(Feather.X, "Dismiss", () -> notices.error(""))),
                "banner");
        notices.problem().subscribe(problem -> {
            when.setText(Words.format("at %tT", LocalTime.now(ZoneId.systemDefault())));
            Widgets.show(banner, !problem.isEmpty());
        });
        return banner;
    }

    private void inOrder(Runnable task) {
        if (!queue.isShutdown()) {
            queue.execute(task);
        }
    }

    private void inBackground(Runnable task) {
        if (!queue.isShutdown()) {
            background.execute(task);
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "rhythmdesk-work");
        thread.setDaemon(true);
        return thread;
    }
}
