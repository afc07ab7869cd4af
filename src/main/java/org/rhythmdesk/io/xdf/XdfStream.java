package org.rhythmdesk.io.xdf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.task.UserException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** One device's stream: what its header says, and where in the file its chunks of samples lie. */
final class XdfStream {
    private static final Map<String, Integer> VALUE_BYTES =
            Map.of("int8", 1, "int16", 2, "int32", 4, "int64", 8, "float32", 4, "double64", 8);

    private record Chunk(long position, int bytes, int samples) {}

    private final Path file;
    private final Element info;
    private final String format;
    private final int valueBytes;
    private final int channels;
    private final double rateHz;
    private final List<Chunk> chunks = new ArrayList<>();
    private long samples;
    private final StreamClock clock = new StreamClock();

    XdfStream(Path file, byte[] header) throws IOException, UserException {
        this.file = file;
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            info = parser.parse(new ByteArrayInputStream(header)).getDocumentElement();
            channels = Integer.parseInt(text(info, "channel_count"));
            rateHz = Double.parseDouble(text(info, "nominal_srate"));
        } catch (ParserConfigurationException | SAXException | NumberFormatException e) {
            throw new UserException(file + ": the header of one of its streams is damaged", e);
        }
        Limits.checkChannels(file, channels);
        format = text(info, "channel_format");
        valueBytes = VALUE_BYTES.getOrDefault(format, 0);
    }

    /** Whether it holds numbers at a steady rate, unlike a stream of markers. */
    boolean isSampled() {
        return valueBytes > 0 && channels > 0 && rateHz > 0;
    }

    void addChunk(long position, long bytes, long count) throws UserException {
        if (isSampled()) {
            if (bytes > Integer.MAX_VALUE / 2 || count < 0 || count > bytes / (1 + channels * valueBytes)) {
                throw XdfFormat.damaged(file);
            }
            chunks.add(new Chunk(position, (int) bytes, (int) count));
            samples += count;
        }
    }

    StreamClock clock() {
        return clock;
    }

    long samples() {
        return samples;
    }

    double rateHz() {
        return rateHz;
    }

    /** Each channel's label. One whose type is ECG, but whose label does not say so, gets that word in front. */
    List<String> names() {
        List<String> labels = ofChannels("label");
        List<String> types = ofChannels("type");
        return IntStream.range(0, channels)
                .mapToObj(c -> {
                    String label = !labels.get(c).isEmpty()
                            ? labels.get(c)
                            : text(info, "name") + (channels > 1 ? " " + c : "");
                    boolean ecg = LeadNames.isEcg(types.get(c).isEmpty() ? text(info, "type") : types.get(c));
                    return ecg && !LeadNames.isEcg(label) ? "ECG " + label : label;
                })
                .toList();
    }

    List<String> units() {
        return ofChannels("unit");
    }

    /** The time of the first sample, by the recorder's clock; NaN if it has none. */
    double startSeconds() throws IOException, UserException {
        double[] first = new double[1];
        read(0, first, new float[1]);
        return first[0];
    }

    /** Fills the arrays from the start. The times are the recorder's. */
    void read(int channel, double[] seconds, float[] values) throws IOException, UserException {
        int at = 0;
        try (FileChannel in = FileChannel.open(file)) {
            for (int c = 0; c < chunks.size() && at < values.length; c++) {
                Chunk chunk = chunks.get(c);
                ByteBuffer data = ByteBuffer.allocate(chunk.bytes).order(ByteOrder.LITTLE_ENDIAN);
                Blocks.read(in, chunk.position, data.array(), chunk.bytes);
                for (int i = 0; i < chunk.samples && at < values.length; i++, at++) {
                    seconds[at] = data.get() != 0 ? data.getDouble() : Double.NaN;
                    values[at] = value(data, data.position() + channel * valueBytes);
                    data.position(data.position() + channels * valueBytes);
                }
            }
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw XdfFormat.damaged(file);
        }
        clock.apply(seconds, rateHz);
    }

    private float value(ByteBuffer data, int at) {
        return switch (format) {
            case "int8" -> data.get(at);
            case "int16" -> data.getShort(at);
            case "int32" -> (float) data.getInt(at);
            case "int64" -> (float) data.getLong(at);
            case "float32" -> data.getFloat(at);
            default -> (float) data.getDouble(at);
        };
    }

    private List<String> ofChannels(String field) {
        List<Element> described = children(info, "desc")
                .flatMap(desc -> children(desc, "channels"))
                .flatMap(list -> children(list, "channel"))
                .toList();
        return IntStream.range(0, channels)
                .mapToObj(c -> c < described.size() ? text(described.get(c), field) : "")
                .toList();
    }

    private static String text(Element parent, String name) {
        return children(parent, name)
                .map(child -> child.getTextContent().strip())
                .findFirst()
                .orElse("");
    }

    private static Stream<Element> children(Element parent, String name) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(child -> child instanceof Element && child.getNodeName().equals(name))
                .map(Element.class::cast);
    }
}
