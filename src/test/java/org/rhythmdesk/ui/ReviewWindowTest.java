package org.rhythmdesk.ui;

import static javafx.scene.input.KeyCode.CONTROL;
import static javafx.scene.input.KeyCode.ENTER;
import static javafx.scene.input.KeyCode.SHIFT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.cli.Main;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Words;

class ReviewWindowTest {
    @TempDir
    Path home;

    private Path write(String name, SimulatedEcg ecg, Trigger trigger, double seconds) throws UserException {
        Path header = home.resolve("night").resolve(name + ".hea");
        WfdbWriter.write(
                header,
                List.of(ecg.recording(name, 128, seconds).lead()),
                new EpisodeFacts("p-" + name, null, null, null, trigger, null, null),
                List.of());
        return header;
    }

    /** Episodes analysed by hand as likely false AF alerts, named e0, e1 and so on. */
    private void fill(int count, double seconds) throws UserException {
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            for (int i = 0; i < count; i++) {
                Made.add(
                        workspace,
                        Made.recording("e" + i, "p1", i, seconds)
                                .withFacts(new EpisodeFacts(
                                        "p1",
                                        null,
                                        null,
                                        LocalDateTime.of(2026, 1, 20 - i, 0, 0),
                                        Trigger.AF,
                                        null,
                                        null)));
            }
        }
    }

    @Test
    void aLongRecordingsSummaryLeadsToTheWorstPauseAndTheViewKeysNameWhatTheyShow() throws Exception {
        Path file = write(
                "long",
                new SimulatedEcg(2, 1)
                        .sinus(100, 70)
                        .pause(3.5, false)
                        .sinus(140, 70)
                        .pause(5, false)
                        .sinus(80, 70),
                Trigger.PAUSE,
                320);
        try (Driver user = new Driver(home, file)) {
            user.open("long");
            user.interact(() -> user.workbench().review().model().select(0));
            user.type(KeyCode.U);
            user.await(
                    "the summary",
                    () -> user.texts("#recording-summary .table-cell").contains("Sinus arrest 5.0 s"));
            user.type(KeyCode.ENTER);
            assertThat(user.workbench().review().model().selected().get()).isEqualTo(24);
            user.push(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.M).push(KeyCode.SHIFT, KeyCode.D);
            user.await(
                    "the overlay",
                    () -> user.texts("#scale").toString().contains("filtered: muscle 35 Hz · denoised in blue"));
        }
    }

    @Test
    void oneKeyRetypesAGroupOfBeatsAndTheFindingsFollow() throws Exception {
        Path file = write(
                "run",
                new SimulatedEcg(2, 1).sinus(23, 70).tachycardia(2, 160, true).sinus(40, 70),
                Trigger.AF,
                60);
        try (Driver user = new Driver(home, file)) {
            user.open("run");
            assertThat(user.episode().analysis().findings()).hasSize(1);
            user.type(KeyCode.O);
            user.await(
                    "the groups",
                    () -> user.texts("#beats .card-strip .strong").equals(List.of("Normal", "Ventricular")));
            user.type(KeyCode.RIGHT, KeyCode.N);
            user.await(
                    "the retyped group",
                    () -> user.episode()
                                    .analysis()
                                    .beats()
                                    .ofType(BeatType.VENTRICULAR)
                                    .count()
                            == 0);
            assertThat(user.episode().analysis().findings()).isEmpty();
            assertThat(user.workspace().audit().latest(1).get(0).before()).startsWith("V at 2");
            user.push(CONTROL, KeyCode.Z);
            user.await("the undo", () -> user.episode().analysis().findings().size() == 1);
        }
    }

    @Test
    void decisionsSurviveARestartAndReachTheExport() throws Exception {
        write("steady", new SimulatedEcg(1, 1).sinus(62, 70), Trigger.AF, 60);
        Path night = write(
                        "arrest",
                        new SimulatedEcg(2, 2).sinus(42, 70).pause(5, false).sinus(20, 70),
                        Trigger.PAUSE,
                        60)
                .getParent();
        Files.writeString(night.resolve("broken.hea"), "broken 1 128 7680\nbroken.dat 16 200/mV\n");
        try (Driver user = new Driver(home, night)) {
            assertThat(user.texts("#problem")).singleElement().asString().contains("broken.dat");
            user.open("steady");
            assertThat(user.texts("#strips .chip")).containsOnly("Normal?").hasSize(6);
            user.type(ENTER);
            user.click("#label-af");
            user.type(KeyCode.X);
            user.await(
                    "three decisions", () -> user.texts("#strips .decided").equals(List.of("Normal", "AF", "Noise")));
            user.push(CONTROL, KeyCode.Z);
            user.await("the undo", () -> user.texts("#strips .decided").equals(List.of("Normal", "AF")));
        }
        try (Driver user = new Driver(home)) {
            user.await(
                    "the pause, first",
                    () -> user.episode() != null
                            && user.episode().summary().name().equals("arrest")
                            && user.selected() == 4);
            user.open("steady");
            assertThat(user.texts("#strips .chip"))
                    .containsExactly("Normal", "AF", "Normal?", "Normal?", "Normal?", "Normal?");
        }
        Path export = home.resolve("export.csv");
        assertThat(Run.of("export", export, "--workspace", home.resolve("workspace"))
                        .status())
                .isZero();
        assertThat(Files.readAllLines(export).stream()
                        .filter(line -> line.startsWith("steady,"))
                        .map(line -> String.join(",", Arrays.copyOfRange(line.split(",", -1), 6, 9))))
                .containsExactly("normal,individual,demo", "af,individual,demo", ",,", ",,", ",,", ",,");
    }

    @Test
    void anEpisodeWhoseSuggestionsAreRightTakesOneKey() throws Exception {
        fill(3, 60);
        try (Driver user = new Driver(home)) {
            user.await("the first", () -> user.texts("#finish").equals(List.of("Confirm all, sign off as false")));
            user.press(SHIFT, ENTER);
            user.await("the next", () -> user.episode().summary().name().equals("e1"));
            // The key is still down, and repeats.
            user.interact(() -> user.lookup("#strips")
                    .query()
                    .fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", ENTER, true, false, false, false)));
            user.release(ENTER, SHIFT);
            user.type(KeyCode.F);
            user.await("the flag", () -> user.episode().summary().flagged());
            assertThat(user.workspace().episodes().load("e0").summary())
                    .extracting(EpisodeSummary::isSignedOff, EpisodeSummary::verdict, EpisodeSummary::labelled)
                    .containsExactly(true, Verdict.FALSE, 6);
            assertThat(user.episode().summary())
                    .extracting(EpisodeSummary::name, EpisodeSummary::isSignedOff)
                    .containsExactly("e1", false);

            user.click("#finish");
            user.await(
                    "one more signed",
                    () -> user.episode() != null
                            && user.episode().summary().name().equals("e2"));
            user.clickAgain("#finish");
            user.open("e0");
            assertThat(user.workspace().episodes().load("e2").summary().isSignedOff())
                    .isFalse();
            user.type(KeyCode.R);
            user.answer("second look");
            user.await("the reopening", () -> !user.episode().summary().isSignedOff());
        }
    }

    @Test
    void lettersInANoteLabelNothingAndTheNoteIsSavedOnClosing() throws Exception {
        fill(1, 60);
        try (Driver user = new Driver(home)) {
            user.open("e0");
            user.type(KeyCode.W, KeyCode.N, KeyCode.A, KeyCode.P);
        }
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            assertThat(workspace.episodes().load("e0"))
                    .extracting(Episode::note, Episode::decisions)
                    .containsExactly("nap", Map.of());
        }
    }

    @Test
    void enterInATextFieldNeverHandsTheKeysToTheStrips() throws Exception {
        fill(1, 60);
        try (Driver user = new Driver(home)) {
            user.open("e0");
            user.type(KeyCode.W, KeyCode.S, KeyCode.ENTER, KeyCode.P, KeyCode.DIGIT1)
                    .push(KeyCode.SHIFT, KeyCode.ENTER)
                    .type(KeyCode.A, KeyCode.ESCAPE);
            user.push(KeyCode.SHORTCUT, KeyCode.F)
                    .type(KeyCode.E, KeyCode.ENTER, KeyCode.DOWN, KeyCode.P, KeyCode.DIGIT1, KeyCode.ESCAPE);
        }
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            assertThat(workspace.episodes().load("e0"))
                    .extracting(
                            Episode::note,
                            Episode::decisions,
                            episode -> episode.summary().verdict())
                    .containsExactly("s\np1\na", Map.of(), null);
        }
    }

    @Test
    void aRestoreAsksFirstAndOpenWindowsAreTold() throws Exception {
        fill(1, 60);
        Path backup = home.resolve("backup.db");
        try (Driver user = new Driver(home)) {
            user.workspace().backups().backUp(backup, Progress.NONE);
            Made.add(user.workspace(), Made.recording("later"));
            user.interact(() -> new WorkspaceActions(user.workbench().session()).restore(backup));
            user.await(
                    "the question",
                    () -> String.join("", user.texts(".dialog-pane .label"))
                            .contains("1 episode that it lacks would go"));
            assertThat(user.workspace().episodes().openIds()).hasSize(2);
            user.accept();
            user.await(
                    "the banner", () -> String.join("", user.texts("#problem")).contains("demo has replaced"));
            assertThat(user.workspace().episodes().openIds()).hasSize(1);
        }
    }

    @Test
    void theGallerySignsOffOnlyWhatIsTicked() throws Exception {
        fill(3, 60);
        try (Driver user = new Driver(home)) {
            user.open("e0");
            user.type(KeyCode.G);
            user.await("the cards", () -> user.texts("#finish-gallery").equals(List.of("Sign off 3 as false, next")));
            user.type(KeyCode.DOWN, KeyCode.SPACE).push(SHIFT, ENTER);
            user.await(
                    "the sign-off",
                    () -> user.workspace().worklist().query(WorklistFilter.TO_REVIEW).episodes().stream()
                            .map(EpisodeSummary::name)
                            .toList()
                            .equals(List.of("e1")));
        }
    }

    @Test
    void suggestionsFollowCorrectedBeatsAndCalipersSnapToThem() throws Exception {
        try (Driver user = new Driver(home, write("steady", new SimulatedEcg(1, 1).sinus(62, 60), null, 60))) {
            user.open("steady");
            double[] beats =
                    user.episode().analysis().beats().within(new Span(5, 10)).seconds();
            user.type(KeyCode.Z, KeyCode.RIGHT, KeyCode.C, KeyCode.RIGHT, KeyCode.C);
            user.await(
                    "the reading",
                    () -> user.lookup("#zoomed")
                            .query()
                            .getAccessibleText()
                            .contains(Math.round(1000 * (beats[1] - beats[0])) + " ms"));
            int count = user.episode().analysis().beats().count();
            user.type(KeyCode.DELETE, KeyCode.LEFT, KeyCode.DELETE, KeyCode.LEFT, KeyCode.DELETE);
            user.await(
                    "three beats fewer", () -> user.episode().analysis().beats().count() == count - 3);
            assertThat(user.episode().analysis().events())
                    .extracting(RhythmEvent::type)
                    .contains(RhythmEvent.Type.PAUSE);
            assertThat(user.episode().labelOrSuggestion(0)).isEqualTo(Label.PAUSE);
            user.push(CONTROL, KeyCode.Z).push(CONTROL, KeyCode.Z);
            user.await("the undo", () -> user.episode().analysis().beats().count() == count - 1);
            assertThat(user.episode().analysis().events())
                    .extracting(RhythmEvent::type)
                    .doesNotContain(RhythmEvent.Type.PAUSE);
        }
    }

    @Test
    void oneAnswerImportsABatchOfFilesWithoutARate() throws Exception {
        Path folder = Files.createDirectory(home.resolve("text"));
        for (int i = 0; i < 2; i++) {
            float[] samples = new SimulatedEcg(i, i)
                    .sinus(22, 70)
                    .recording("", 250, 20)
                    .lead()
                    .millivolts();
            Files.write(
                    folder.resolve("plain" + i + ".csv"),
                    IntStream.range(0, samples.length)
                            .mapToObj(at -> String.format(Locale.ROOT, "%.4f", samples[at]))
                            .toList());
        }
        try (Driver user = new Driver(home, folder)) {
            user.await("the question", () -> user.lookup("#rate").tryQuery().isPresent());
            user.interact(() -> user.lookup("#rate").queryAs(TextField.class).setText("250"));
            user.accept();
            user.await(
                    "both",
                    () -> user.workspace()
                                    .worklist()
                                    .query(WorklistFilter.TO_REVIEW)
                                    .total()
                            == 2);
            assertThat(user.workspace().episodes().load("plain1").summary().durationSeconds())
                    .isEqualTo(20);
        }
    }

    @Test
    void theWindowBesideACommandLineImportLosesNothing() throws Exception {
        fill(1, 60);
        for (int i = 0; i < 25; i++) {
            write("n" + i, new SimulatedEcg(i, i).sinus(62, 70), null, 60);
        }
        try (Driver user = new Driver(home)) {
            user.open("e0");
            Process importer = Made.process(
                    Main.class,
                    home,
                    "import",
                    home.resolve("night"),
                    "--workspace",
                    home.resolve("workspace"),
                    "--detector",
                    "vote");
            int decisions = 0;
            try {
                while (importer.isAlive()) {
                    Label label = decisions++ % 2 == 0 ? Label.AF : Label.NOISE;
                    user.type(label == Label.AF ? KeyCode.A : KeyCode.X, KeyCode.UP);
                    user.await(
                            "the decision",
                            () -> user.texts("#strip-0 .decided").equals(List.of(label.title())));
                }
            } finally {
                importer.destroyForcibly();
            }
            assertThat(importer.exitValue()).isZero();
            user.await(
                    "the arrivals",
                    () -> user.workbench()
                                    .review()
                                    .model()
                                    .worklist()
                                    .page()
                                    .get()
                                    .total()
                            == 26);
            assertThat(user.workspace().audit().of(user.episode().id())).hasSize(1 + decisions);
            assertThat(user.texts("#problem")).isEmpty();
        }
    }

    @Test
    void theFirstStartOffersTheSamplesAndTheLastSignOffTheDaysReport() throws Exception {
        try (Driver user = new Driver(home)) {
            user.await("the offer", () -> user.texts("#samples").equals(List.of("Try the simulated samples")));
            Made.add(user.workspace(), Made.recording("only"));
            user.await("the arrival", () -> user.episode() != null);
            user.push(SHIFT, ENTER);
            user.await("the end", () -> user.texts(".empty-state .button").contains("Save the day's report…"));
        }
    }

    @Test
    void theInboxFeedsTheWorklistAndTheOverlayLimitsAndLabWork() throws Exception {
        Path inbox = write(
                        "gap",
                        new SimulatedEcg(2, 2).sinus(22, 70).pause(3.6, false).sinus(40, 70),
                        Trigger.PAUSE,
                        60)
                .getParent();
        Properties settings = new Properties();
        settings.setProperty(Desk.inboxSetting(new Location.Local(home.resolve("workspace"))), inbox.toString());
        try (Writer out = Files.newBufferedWriter(home.resolve("settings.properties"))) {
            settings.store(out, null);
        }
        try (Driver user = new Driver(home)) {
            user.await("the transmission", () -> user.texts("#opinion .label").contains("Likely true"));
            long revision = user.episode().summary().revision();
            user.type(KeyCode.D);
            user.await("the overlay", () -> user.texts("#scale").get(0).contains("denoised"));
            assertThat(user.workspace().episodes().load("gap").summary().revision())
                    .isEqualTo(revision);

            user.push(CONTROL, KeyCode.COMMA);
            user.await("the settings", () -> !user.texts(".effect").isEmpty());
            Confusion effect = user.workbench().session().desk().atlas().effect(Sensitivity.BALANCED.with(Label.AF, 4));
            user.interact(() -> {
                user.lookup("#sensitivity-af").queryAs(Slider.class).setValue(4);
                user.lookup(".dialog-pane .text-field")
                        .match(field -> "Pause in seconds".equals(field.getAccessibleText()))
                        .queryAs(TextField.class)
                        .setText("6");
            });
            assertThat(user.texts(".effect"))
                    .containsSequence(
                            Words.format("%.1f %%", 100 * effect.sensitivity(Label.AF)),
                            Words.format("%.1f %%", 100 * effect.specificity(Label.AF)));
            user.accept();
            user.await(
                    "the longer limit to tell",
                    () -> !user.texts("#opinion .label").contains("Likely true"));

            user.type(KeyCode.L);
            user.await(
                    "the Lab",
                    () -> user.lookup("#place-lab").queryAs(ToggleButton.class).isSelected());
            user.idle();
            assertThat(user.texts("#problem")).isEmpty();
        }
    }

    @Test
    void anInboxKeepsItsKindAndSaysWhatItRefuses() throws Exception {
        Path inbox =
                write("ear", new SimulatedEcg(1, 1).sinus(22, 70), null, 20).getParent();
        Files.writeString(inbox.resolve("transmission.xml"), "<report/>");
        UserSettings settings = new UserSettings(new AppFolders(home).settings());
        String name = Desk.inboxSetting(new Location.Local(home.resolve("workspace")));
        settings.set(name, inbox);
        settings.set(name + ".kind", Kind.EAR);
        settings.save();
        try (Driver user = new Driver(home)) {
            user.await("the refusal", () -> user.texts("#problem").toString().contains("transmission.xml"));
            user.await("the recording", () -> user.episode() != null);
            assertThat(user.episode().recording().kind()).isEqualTo(Kind.EAR);
            assertThat(user.texts("#inbox")).containsExactly("Inbox watched · 1 refused file");
        }
    }

    @Test
    void afterAChoiceFromAListTheArrowsSelectStripsAgain() throws Exception {
        fill(1, 60);
        try (Driver user = new Driver(home)) {
            user.open("e0");
            user.interact(() -> {
                ComboBox<?> status = user.lookup("#status").query();
                status.requestFocus();
                status.show();
                status.hide();
            });
            user.type(KeyCode.DOWN);
            user.await("the second strip", () -> user.selected() == 1);
        }
    }

    @Test
    void aMissingLibraryIsNamedByItsPackage() throws Exception {
        Files.createFile(home.resolve("libXtst.so.6"));
        assertThatThrownBy(() -> SystemLibraries.require(List.of(home)))
                .hasMessageContaining("apt-get install libfontconfig1 libfreetype6 libgtk-3-0")
                .hasMessageNotContaining("libxtst6");
    }
}
