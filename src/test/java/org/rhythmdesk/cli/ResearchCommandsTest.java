package org.rhythmdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.Kernel;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.evaluation.ear.SubjectFolds;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.edf.EdfWriter;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarFolder;
import org.rhythmdesk.training.ear.EarRecording;
import org.rhythmdesk.training.ear.EarWindows;
import org.rhythmdesk.training.window.WindowTable;
import org.rhythmdesk.training.window.WindowTables;

class ResearchCommandsTest {
    @TempDir
    Path folder;

    private static String succeed(Object... args) {
        Run run = Run.of(args);
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    private static void write(Path file, Recording recording) throws UserException {
        EdfWriter.write(
                file,
                Stream.of(recording.lead(), recording.reference())
                        .filter(Objects::nonNull)
                        .toList(),
                recording.facts());
        AnnotationFile.write(
                Path.of(file.toString().replace(".edf", ".atr")),
                AnnotationFile.of(recording.referenceBeats()),
                recording.lead().rateHz());
    }

    /** Six subjects, slow at rest and fast at work. */
    private Path earFolder(int seconds) throws Exception {
        List<String> table = new ArrayList<>(List.of("file,subject,state"));
        for (int i = 0; i < 12; i++) {
            write(
                    folder.resolve("ear/r" + i + ".edf"),
                    SimulatedEar.from(
                            new SimulatedEcg(1, i)
                                    .sinus(seconds + 2, i % 2 == 0 ? 60 : 100)
                                    .recording("ear", 250, seconds),
                            i,
                            4));
            table.add("r" + i + ".edf," + i / 2 + "," + (i % 2 == 0 ? "rest" : "work"));
        }
        return Files.write(folder.resolve("ear/recordings.csv"), table).getParent();
    }

    @Test
    void aSeededTrainingRepeatsAndItsModelDetects() throws Exception {
        for (int patient = 1; patient <= 3; patient++) {
            write(
                    folder.resolve("data/p" + patient + ".edf"),
                    new SimulatedEcg(patient, 1).sinus(22, 70).recording("p", 128, 20));
        }
        for (String name : List.of("a.rdm", "b.rdm")) {
            assertThat(succeed(
                            "train",
                            "smf",
                            folder.resolve("data"),
                            "--algorithm",
                            "supervised",
                            "--steps",
                            30,
                            "--out",
                            folder.resolve(name)))
                    .containsPattern("validation F1 (1.0|0.9)");
        }
        // PyTorch's sums can differ in their last bits, which Adam magnifies for the few weights that have no gradient.
        Weights again = WeightsFile.read(folder.resolve("b.rdm"), SmfDesign.MODEL_KIND);
        double[] differences =
                WeightsFile.read(folder.resolve("a.rdm"), SmfDesign.MODEL_KIND).tensors().entrySet().stream()
                        .flatMapToDouble(tensor -> IntStream.range(
                                        0, tensor.getValue().values().length)
                                .mapToDouble(i -> Math.abs(tensor.getValue().values()[i]
                                        - again.tensor(tensor.getKey()).values()[i])))
                        .toArray();
        assertThat(Sample.of(differences).median()).isLessThan(0.005);
        assertThat(Files.readAllLines(folder.resolve("a-curve.csv"))).hasSize(4).startsWith("steps,validation_f1");
        assertThat(folder.resolve("a.checkpoint")).doesNotExist();
        succeed(
                "train",
                "smf",
                folder.resolve("data"),
                "--algorithm",
                "sac",
                "--steps",
                96,
                "--start",
                folder.resolve("a.rdm"),
                "--out",
                folder.resolve("c.rdm"));
        assertThat(succeed("hrv", folder.resolve("data/p1.edf"), "--detector", folder.resolve("c.rdm")))
                .containsPattern("overall +2\\d +0 +(6[6-9]|7[0-3])\\.");
        assertThat(Run.of(
                                "train",
                                "smf",
                                folder.resolve("data"),
                                "--taps",
                                12,
                                "--start",
                                folder.resolve("a.rdm"),
                                "--out",
                                folder.resolve("d.rdm"))
                        .err())
                .contains("3 steps of 8", "3 steps of 12");
    }

    @Test
    void theExperimentPrintsEveryRowAndReusesItsModels() throws Exception {
        Object[] args = {
            "evaluate",
            "smf",
            WindowTables.write(folder),
            "--out",
            folder.resolve("runs"),
            "--seeds",
            1,
            "--baseline-seeds",
            1,
            "--ppo-steps",
            1,
            "--sac-steps",
            1,
            "--baseline-steps",
            1,
            "--ablation-steps",
            0
        };
        String table = succeed(args);
        assertThat(table)
                .contains(
                        "Pan-Tompkins",
                        "Bi-RNN",
                        "U-Net",
                        "PPO, 1 step",
                        "PPO, 3 steps",
                        "SAC, 1 step",
                        "SAC, 3 steps",
                        "Chosen on validation");
        List<Path> models;
        try (Stream<Path> files = Files.list(folder.resolve("runs"))) {
            models = files.filter(file -> file.toString().endsWith(".rdm")).toList();
        }
        FileTime old = FileTime.fromMillis(1_000_000_000_000L);
        for (Path model : models) {
            Files.setLastModifiedTime(model, old);
        }
        assertThat(succeed(args)).hasLineCount((int) table.lines().count());
        assertThat(models)
                .isNotEmpty()
                .allSatisfy(
                        model -> assertThat(Files.getLastModifiedTime(model)).isEqualTo(old));
    }

    @Test
    void badTrainingInputIsRefusedByName() throws Exception {
        Path table = Files.writeString(folder.resolve("bad.csv"), "split,peaks,millivolts\ntrain,1,0.1 0.2\n");
        Run run = Run.of("train", "smf", table, "--out", folder.resolve("x.rdm"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("bad.csv", "line 2", "250");
        assertThat(Run.of("train", "smf", table, "--taps", 1, "--out", folder.resolve("x.rdm"))
                        .status())
                .isEqualTo(2);
        assertThat(Run.of(
                                "train",
                                "deep-mf",
                                Files.createDirectory(folder.resolve("empty")),
                                "--out",
                                folder.resolve("x.rdm"))
                        .err())
                .contains("empty", "no recordings");
    }

    @Test
    void deepMfTrainsFromRandomKernels() throws Exception {
        succeed(
                "train",
                "deep-mf",
                earFolder(12),
                "--init",
                "random",
                "--folds",
                0,
                "--steps",
                20,
                "--out",
                folder.resolve("deep.rdm"));
        assertThat(Kernel.ofLayer(WeightsFile.read(folder.resolve("deep.rdm"), DeepMfNetwork.MODEL_KIND), 1))
                .allMatch(kernel -> kernel.marks().isEmpty() && !Arrays.equals(kernel.taps(), kernel.initial()));
    }

    @Test
    void aTrainedSmfScoresTheSameWhenItIsNamedToTheExperiment() throws Exception {
        Path table = WindowTables.write(folder);
        Path model = folder.resolve("own.rdm");
        String trained = succeed("train", "smf", table, "--algorithm", "supervised", "--steps", 20, "--out", model)
                .strip();
        String f1 = trained.substring(trained.lastIndexOf(' ') + 1);
        assertThat(succeed("evaluate", "smf", table, "--score", model)).contains("own.rdm", f1 + "-" + f1);
    }

    @Test
    void theEarWindowsAreSplitBySubject() throws Exception {
        Path ear = earFolder(12);
        WindowTable table = EarWindows.table(EarFolder.read(List.of(ear), ReadOptions.DEFAULT, Progress.NONE), false);
        assertThat(List.of(table.training(), table.validation(), table.test()))
                .extracting(List::size)
                .containsExactly(54, 18, 36);
    }

    @Test
    void statesThatDifferAreToldApartAndNoSubjectIsOnBothSides() throws Exception {
        Path ear = earFolder(26);
        assertThat(succeed("evaluate", "states", ear, "--splits", 3, "--folds", 2))
                .containsPattern("Ear beats: 12 sections of 6 subjects, 3 splits\\s+accuracy (1.0|0.9|0.8)");
        SubjectFolds folds = SubjectFolds.of(EarFolder.read(List.of(ear), ReadOptions.DEFAULT, Progress.NONE), 3);
        assertThat(folds.test(1)).extracting(EarRecording::subject).containsOnly("1", "4");
        assertThat(folds.training(1)).extracting(EarRecording::subject).containsOnly("0", "2", "3", "5");
    }

    @Test
    void denoiseWritesEveryLeadAtItsLengthAndRate() throws Exception {
        Lead simulated =
                new SimulatedEcg(1, 1).sinus(32, 70).recording("clean", 250, 30).lead();
        // The denoiser removes the offset and the wander, so the truth must not hold them.
        float[] clean = Butterworth.highPass(3, 250, 0.5).zeroPhase(simulated.millivolts());
        NoiseTrial trial = NoiseTrial.of(List.of(new Lead("ECG I", 250, clean), new Lead("ECG II", 250, clean)), 6, 1);
        EdfWriter.write(folder.resolve("in.edf"), trial.noisy(), EpisodeFacts.NONE);
        succeed("denoise", folder.resolve("in.edf"), folder.resolve("out.csv"));
        List<Lead> written = Recordings.readEcgLeads(folder.resolve("out.csv"), ReadOptions.DEFAULT, warning -> {});
        assertThat(written).extracting(Lead::length).containsExactly(7500, 7500);
        assertThat(trial.gainDecibels(written)).isGreaterThan(7);
        assertThat(Run.of("denoise", folder.resolve("in.edf"), folder.resolve("out.csv"), "--method", "rmgd")
                        .err())
                .contains("can repaint");
        assertThat(Run.of("denoise", folder.resolve("in.edf"), folder.resolve("in.edf"))
                        .status())
                .isEqualTo(1);
    }

    @Test
    void hrvGivesNoRateWithoutAHeartbeat() throws Exception {
        write(folder.resolve("absent.edf"), SimulatedEar.recording("absent", 3, 60, 0));
        Run run = Run.of("hrv", folder.resolve("absent.edf"), "--kind", "ear", "--csv");
        assertThat(run.err()).contains("No usable heartbeat");
        assertThat(run.out()).endsWith("overall,0.000,60.000,0,0,,,,,," + System.lineSeparator());
    }
}
