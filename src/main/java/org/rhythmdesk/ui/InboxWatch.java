package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.intake.Inbox;
import org.rhythmdesk.ui.shell.Session;

/** The folder that this window watches for transmissions, if any. */
final class InboxWatch {
    private static final int TICKS_PER_LOOK = 2;

    final ObjectProperty<Optional<Path>> folder = new SimpleObjectProperty<>(Optional.empty());
    final ObjectProperty<Kind> kind = new SimpleObjectProperty<>();
    /** Why the folder could not be read when it was last checked; empty if it could. */
    final StringProperty problem = new SimpleStringProperty("");

    private final Session session;
    private final Imports imports;
    private final String setting;
    private @Nullable Inbox inbox;
    private boolean looking;
    private int ticks;

    InboxWatch(Session session, Imports imports) {
        this.session = session;
        this.imports = imports;
        UserSettings settings = session.desk().settings();
        setting = Desk.inboxSetting(session.workspace().location());
        folder.set(Optional.of(settings.text(setting, ""))
                .filter(saved -> !saved.isEmpty())
                .map(Path::of));
        kind.set(settings.choice(setting + ".kind", Kind.ICM));
        restart();
        for (ObservableValue<?> source : List.of(folder, kind)) {
            source.subscribe((before, after) -> {
                restart();
                settings.set(setting, folder.get().map(Path::toString).orElse(""));
                settings.set(setting + ".kind", kind.get());
                settings.save();
            });
        }
    }

    /** Called every second. */
    void tick() {
        Inbox watched = inbox;
        if (watched == null || looking || ticks++ % TICKS_PER_LOOK != 0) {
            return;
        }
        looking = true;
        ReadOptions options = options();
        session.tasks()
                .fetch(
                        watched::look,
                        arrivals -> {
                            problem.set("");
                            looking = false;
                            if (arrivals) {
                                importArrivals(watched, options);
                            }
                        },
                        cause -> {
                            looking = false;
                            if (!cause.equals(problem.get())) {
                                problem.set(cause);
                                session.shell().notices().error(cause);
                            }
                        });
    }

    private void importArrivals(Inbox watched, ReadOptions options) {
        Set<Path> known = imports.refused.stream()
                .map(refusal -> refusal.outcome().file())
                .collect(Collectors.toSet());
        session.tasks()
                .start(
                        "Inbox",
                        progress -> {
                            List<Importer.Refused> news = new ArrayList<>();
                            watched.importArrivals(
                                    imports.listener(options).andThen(outcome -> {
                                        if (outcome instanceof Importer.Refused refusal
                                                && !known.contains(refusal.file())) {
                                            news.add(refusal);
                                        }
                                    }),
                                    progress);
                            return news;
                        },
                        news -> {
                            // Nobody started this import by hand, so a refusal would go unnoticed unless it is
                            // announced.
                            imports.announce(news);
                            session.poll();
                        })
                .running()
                .subscribe(running -> looking = running);
    }

    private void restart() {
        problem.set("");
        inbox = folder.get()
                .map(path -> new Inbox(path, session.workspace(), session.desk().importer(), options(), Instant::now))
                .orElse(null);
    }

    private ReadOptions options() {
        return ReadOptions.DEFAULT.withKind(kind.get());
    }
}
