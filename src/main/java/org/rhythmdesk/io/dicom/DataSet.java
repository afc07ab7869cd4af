package org.rhythmdesk.io.dicom;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.task.UserException;

/** The elements of a DICOM data set or sequence item, by tag (DICOM PS3.5, chapter 7). */
final class DataSet {
    private static final int CHARACTER_SET = 0x00080005;
    private static final int ITEM = 0xFFFEE000;
    private static final int ITEM_END = 0xFFFEE00D;
    private static final int SEQUENCE_END = 0xFFFEE0DD;
    private static final int UNDEFINED = -1;
    private static final int MOST_ELEMENTS = 2_000_000;
    private static final Set<String> LONG_FORMS =
            Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

    private final Map<Integer, ByteBuffer> values = new HashMap<>();
    private final Map<Integer, List<DataSet>> sequences = new HashMap<>();
    private String characterSet = "";

    /** Reads elements from a buffer, in the buffer's byte order. */
    static final class Parser {
        private final Path file;
        private final ByteBuffer in;
        private final Set<Integer> sequenceTags;
        private int elements;
        private String characterSet = "";

        /** @param sequenceTags the sequences to open where the encoding does not say which elements are sequences */
        Parser(Path file, ByteBuffer in, Set<Integer> sequenceTags) {
            this.file = file;
            this.in = in;
            this.sequenceTags = sequenceTags;
        }

        /** The file's own header, which is group 2. */
        DataSet header() throws UserException {
            DataSet set = new DataSet();
            while (in.remaining() >= 8 && in.getShort(in.position()) == 2) {
                element(set, tag(), true, 0);
            }
            return set;
        }

        DataSet dataSet(int end, boolean explicit, int depth) throws UserException {
            DataSet set = new DataSet();
            while (end - in.position() >= 8) {
                int tag = tag();
                if (tag == ITEM_END) {
                    in.getInt();
                    break;
                }
                element(set, tag, explicit, depth);
                characterSet = tag == CHARACTER_SET && depth == 0 ? set.text(tag) : characterSet;
                set.characterSet = characterSet;
            }
            return set;
        }

        private int tag() throws UserException {
            if (++elements > MOST_ELEMENTS) {
                throw new UserException(file, "it has more DICOM elements than the limit of 2 million");
            }
            return in.getShort() << 16 | in.getShort() & 0xFFFF;
        }

        private void element(DataSet set, int tag, boolean explicit, int depth) throws UserException {
            String form = explicit ? "" + (char) in.get() + (char) in.get() : "";
            if (LONG_FORMS.contains(form)) {
                in.getShort();
            }
            int length = explicit && !LONG_FORMS.contains(form) ? in.getShort() & 0xFFFF : in.getInt();
            if (form.equals("SQ") || length == UNDEFINED || sequenceTags.contains(tag)) {
                set.sequences.put(tag, items(end(length), explicit && !form.equals("UN"), depth + 1));
            } else {
                int end = end(length);
                set.values.put(tag, in.slice(in.position(), end - in.position()).order(in.order()));
                in.position(end);
            }
        }

        private List<DataSet> items(int end, boolean explicit, int depth) throws UserException {
            if (depth > Limits.NESTING) {
                throw new UserException(
                        file, "its sequences are nested deeper than the limit of " + Limits.NESTING + " levels");
            }
            List<DataSet> items = new ArrayList<>();
            while (end - in.position() >= 8) {
                int tag = tag();
                int length = in.getInt();
                if (tag == SEQUENCE_END) {
                    break;
                }
                if (tag != ITEM) {
                    throw new BufferUnderflowException();
                }
                items.add(dataSet(end(length), explicit, depth));
            }
            return items;
        }

        /** Where a value ends. One that the file cuts short ends with the file. */
        private int end(int length) {
            return (int) Math.min(in.limit(), in.position() + Integer.toUnsignedLong(length));
        }
    }

    /** Whether the element at a buffer's position names its value representation, in two capital letters. */
    static boolean isExplicit(ByteBuffer in) {
        int at = in.position();
        return in.remaining() >= 6
                && in.get(at + 4) >= 'A'
                && in.get(at + 4) <= 'Z'
                && in.get(at + 5) >= 'A'
                && in.get(at + 5) <= 'Z';
    }

    /** Whether some bytes start as a data set does: with several elements of group 2 or 8 and on, in rising order. */
    static boolean startsWithElements(byte[] head) {
        ByteBuffer in = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        long before = -1;
        for (int count = 0; count < 3; count++) {
            if (in.remaining() < 12) {
                return false;
            }
            boolean explicit = isExplicit(in);
            int group = in.getShort();
            long tag = (long) group << 16 | in.getShort() & 0xFFFF;
            boolean isLong = explicit && LONG_FORMS.contains("" + (char) in.get() + (char) in.get());
            in.position(in.position() + (isLong ? 2 : 0));
            int length = explicit && !isLong ? in.getShort() : in.getInt();
            if (tag <= before
                    || group != 2 && group != 8 && (count == 0 || group != 0x10)
                    || length < 0
                    || length > in.remaining()) {
                return false;
            }
            in.position(in.position() + length);
            before = tag;
        }
        return true;
    }

    List<DataSet> items(int tag) {
        return sequences.getOrDefault(tag, List.of());
    }

    /** The first item of a sequence, or an empty data set. */
    DataSet item(int tag) {
        return items(tag).isEmpty() ? new DataSet() : items(tag).get(0);
    }

    ByteBuffer bytes(int tag) {
        return values.getOrDefault(tag, ByteBuffer.allocate(0));
    }

    String text(int tag) {
        byte[] text = new byte[Math.min(1024, bytes(tag).limit())];
        bytes(tag).get(0, text);
        int length = text.length > 0 && text[text.length - 1] == 0 ? text.length - 1 : text.length;
        return CharacterSets.decode(Arrays.copyOf(text, length), characterSet).strip();
    }

    double decimal(int tag, double otherwise) {
        return NumberLists.number(text(tag), otherwise);
    }

    /** An unsigned number of 16 or 32 bits, or 0. */
    long unsigned(int tag) {
        ByteBuffer value = bytes(tag);
        return value.limit() >= 4
                ? Integer.toUnsignedLong(value.getInt(0))
                : value.limit() >= 2 ? value.getShort(0) & 0xFFFF : 0;
    }
}
