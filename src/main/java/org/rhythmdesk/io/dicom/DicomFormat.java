package org.rhythmdesk.io.dicom;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.Inflater;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.pdf.PdfReport;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.DocumentFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.strip.Strips;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads the waveform module of DICOM PS3.3, C.10.9, or the strips of an encapsulated PDF. Derived waveforms, such as median beats, are left out if there is an original. */
public final class DicomFormat implements DocumentFormat {
    private static final int PREAMBLE = 128;
    private static final int TRANSFER_SYNTAX = 0x00020010;
    private static final int CONTENT_DATE = 0x00080023;
    private static final int ACQUIRED = 0x0008002A;
    private static final int CONTENT_TIME = 0x00080033;
    private static final int MAKER = 0x00080070;
    private static final int CODE_VALUE = 0x00080100;
    private static final int CODE_MEANING = 0x00080104;
    private static final int UTC_OFFSET = 0x00080201;
    private static final int MODEL = 0x00081090;
    private static final int PATIENT_NAME = 0x00100010;
    private static final int PATIENT_ID = 0x00100020;
    private static final int ISSUER = 0x00100021;
    private static final int ISSUER_QUALIFIERS = 0x00100024;
    private static final int BIRTH_DATE = 0x00100030;
    private static final int SEX = 0x00100040;
    private static final int OTHER_IDS = 0x00101002;
    private static final int GROUP_OFFSET = 0x00181068;
    private static final int ORIGINALITY = 0x003A0004;
    private static final int CHANNELS = 0x003A0005;
    private static final int SAMPLES = 0x003A0010;
    private static final int RATE = 0x003A001A;
    private static final int GROUP_LABEL = 0x003A0020;
    private static final int CHANNEL_DEFINITIONS = 0x003A0200;
    private static final int CHANNEL_LABEL = 0x003A0203;
    private static final int CHANNEL_SOURCE = 0x003A0208;
    private static final int SENSITIVITY = 0x003A0210;
    private static final int SENSITIVITY_UNITS = 0x003A0211;
    private static final int CORRECTION = 0x003A0212;
    private static final int BASELINE = 0x003A0213;
    private static final int ID_TYPE = 0x00400035;
    private static final int DOCUMENT = 0x00420011;
    private static final int WAVEFORMS = 0x54000100;
    private static final int INTERPRETATION = 0x54001006;
    private static final int PADDING = 0x5400100A;
    private static final int DATA = 0x54001010;
    private static final Map<String, Integer> SAMPLE_BYTES =
            Map.of("SB", 1, "UB", 1, "SS", 2, "US", 2, "SL", 4, "UL", 4);

    @Override
    public boolean recognises(Path file, byte[] head) {
        return hasPreamble(head)
                || DataSet.startsWithElements(head)
                        && FileNames.sibling(file, "hea").isEmpty();
    }

    private static boolean hasPreamble(byte[] head) {
        return head.length > PREAMBLE + 4 && new String(head, PREAMBLE, 4, StandardCharsets.ISO_8859_1).equals("DICM");
    }

    @Override
    public List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        DataSet root = parse(file);
        List<DataSet> all = root.items(WAVEFORMS);
        List<DataSet> rhythms = all.stream()
                .filter(group -> !group.text(GROUP_LABEL).matches("(?i).*(median|average|representative).*")
                        && !group.text(ORIGINALITY).equals("DERIVED"))
                .toList();
        byte[] document = new byte[root.bytes(DOCUMENT).limit()];
        root.bytes(DOCUMENT).get(0, document);
        if (all.isEmpty() && PdfFormat.isPdf(document)) {
            return Strips.asParts(file, PdfReport.episodes(file, document, settingsByLayout), facts(root, 0));
        }
        if (all.isEmpty()) {
            throw new NotARecordingException(file, "it is a DICOM file without a waveform");
        }
        return (rhythms.isEmpty() ? all.subList(0, 1) : rhythms)
                .stream()
                        .<Part>map(group -> warnings -> new SignalFile(
                                file, channels(file, group, warnings), facts(root, group.decimal(GROUP_OFFSET, 0))))
                        .toList();
    }

    private static DataSet parse(Path file) throws IOException, UserException {
        byte[] content = Limits.readDocument(file);
        ByteBuffer in = ByteBuffer.wrap(content)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(hasPreamble(content) ? PREAMBLE + 4 : 0);
        Set<Integer> sequences =
                Set.of(WAVEFORMS, CHANNEL_DEFINITIONS, CHANNEL_SOURCE, SENSITIVITY_UNITS, OTHER_IDS, ISSUER_QUALIFIERS);
        try {
            String syntax = new DataSet.Parser(file, in, sequences).header().text(TRANSFER_SYNTAX);
            if (syntax.equals("1.2.840.10008.1.2.1.99")) {
                in = ByteBuffer.wrap(inflated(file, in)).order(ByteOrder.LITTLE_ENDIAN);
            } else if (syntax.equals("1.2.840.10008.1.2.2")) {
                in.order(ByteOrder.BIG_ENDIAN);
            } else if (syntax.startsWith("1.2.840.10008.1.2.4") || syntax.equals("1.2.840.10008.1.2.5")) {
                throw new NotARecordingException(file, "it is a DICOM image, and holds no waveform");
            }
            boolean explicit = syntax.isEmpty() ? DataSet.isExplicit(in) : !syntax.equals("1.2.840.10008.1.2");
            return new DataSet.Parser(file, in, sequences).dataSet(in.limit(), explicit, 0);
        } catch (BufferUnderflowException damaged) {
            throw new UserException(file, "it is a DICOM file, but damaged or cut short");
        }
    }

    private static byte[] inflated(Path file, ByteBuffer in) throws IOException, UserException {
        Inflater inflater = new Inflater(true);
        try (InputStream stream = new java.util.zip.InflaterInputStream(
                new ByteArrayInputStream(in.array(), in.position(), in.remaining()), inflater)) {
            byte[] bytes = stream.readNBytes(Limits.DOCUMENT_BYTES);
            if (stream.read() >= 0) {
                throw new UserException(
                        file, "it unpacks to more than the limit of " + (Limits.DOCUMENT_BYTES >> 20) + " MB");
            }
            return bytes;
        } finally {
            inflater.end();
        }
    }

    private static List<Channel> channels(Path file, DataSet group, Consumer<Warning> warnings) throws UserException {
        List<DataSet> definitions = group.items(CHANNEL_DEFINITIONS);
        Limits.checkChannels(file, group.unsigned(CHANNELS));
        String kind = group.text(INTERPRETATION);
        Integer bytes = SAMPLE_BYTES.get(kind);
        if (bytes == null || definitions.isEmpty() || definitions.size() != group.unsigned(CHANNELS)) {
            throw new UserException(file, "its DICOM waveform is damaged, or holds samples of a kind that is not read");
        }
        ByteBuffer data = group.bytes(DATA);
        int count = (int) Math.min(group.unsigned(SAMPLES), data.limit() / bytes / definitions.size());
        if (count < group.unsigned(SAMPLES)) {
            warnings.accept(CUT_SHORT.because(
                    "The file is shorter than its header says; the samples that are there were read"));
        }
        double padding = group.bytes(PADDING).limit() >= bytes ? sample(group.bytes(PADDING), 0, kind) : Double.NaN;
        double rateHz = group.decimal(RATE, Double.NaN);
        List<Channel> channels = new ArrayList<>();
        for (DataSet definition : definitions) {
            int index = channels.size();
            double factor = definition.decimal(SENSITIVITY, 1) * definition.decimal(CORRECTION, 1);
            double baseline = definition.decimal(BASELINE, 0);
            String name = Stream.of(definition.item(CHANNEL_SOURCE).text(CODE_MEANING), definition.text(CHANNEL_LABEL))
                    .filter(text -> !text.isEmpty())
                    .map(LeadNames::fromTerm)
                    .findFirst()
                    .orElse("signal " + index);
            channels.add(new Channel(
                    name,
                    rateHz,
                    definition.item(SENSITIVITY_UNITS).text(CODE_VALUE),
                    enough -> {
                        float[] values = new float[Math.min(count, enough)];
                        for (int i = 0; i < values.length; i++) {
                            double stored = sample(data, (i * definitions.size() + index) * bytes, kind);
                            values[i] = stored == padding ? Float.NaN : (float) (stored * factor + baseline);
                        }
                        return new Channel.Samples(rateHz, values);
                    },
                    () -> count));
        }
        return channels;
    }

    private static double sample(ByteBuffer data, int at, String kind) {
        return switch (kind) {
            case "SB" -> data.get(at);
            case "UB" -> data.get(at) & 0xFF;
            case "SS" -> data.getShort(at);
            case "US" -> data.getShort(at) & 0xFFFF;
            case "SL" -> data.getInt(at);
            default -> Integer.toUnsignedLong(data.getInt(at));
        };
    }

    private static EpisodeFacts facts(DataSet root, double offsetMillis) {
        String[] name =
                (root.text(PATIENT_NAME).replaceFirst("^=+", "").replaceFirst("=.*", "") + "^^").split("\\^", -1);
        List<Identity.Identifier> identifiers = Stream.concat(Stream.of(root), root.items(OTHER_IDS).stream())
                .map(set -> new Identity.Identifier(
                        set.text(PATIENT_ID),
                        set.text(ISSUER),
                        set.item(ISSUER_QUALIFIERS).text(ID_TYPE)))
                .toList();
        EpisodeFacts patient = FactFields.patient(
                Identity.of(identifiers, name[0].strip(), (name[1] + " " + name[2]).strip(), root.text(SEX)),
                "",
                root.text(BIRTH_DATE),
                FactFields.joined(root.text(MAKER), root.text(MODEL)));
        Moment start = Dates.moment(root.text(ACQUIRED));
        start = start != null ? start : Dates.moment(root.text(CONTENT_DATE) + root.text(CONTENT_TIME));
        return start == null
                ? patient
                : patient.withMoment(new Moment(
                        start.written().plusNanos(Math.round(offsetMillis * 1e6)),
                        start.offset() != null ? start.offset() : Dates.offset(root.text(UTC_OFFSET))));
    }
}
