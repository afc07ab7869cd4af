package org.rhythmdesk.io.wfdb;

import java.util.Arrays;
import java.util.Optional;

/** The ways in which a WFDB signal file packs samples into bytes. */
enum Packing {
    DIFFERENCES(8, 8, 1, 1),
    LITTLE_16(16, 16, 2, 1),
    LITTLE_24(24, 24, 3, 1),
    LITTLE_32(32, 32, 4, 1),
    BIG_16(61, 16, 2, 1),
    OFFSET_8(80, 8, 1, 1),
    OFFSET_16(160, 16, 2, 1),
    PAIRS_12(212, 12, 3, 2),
    SPLIT_10(310, 10, 4, 3),
    PACKED_10(311, 10, 4, 3);

    final int bits;
    final int groupBytes;
    final int groupSamples;
    private final int format;

    Packing(int format, int bits, int groupBytes, int groupSamples) {
        this.format = format;
        this.bits = bits;
        this.groupBytes = groupBytes;
        this.groupSamples = groupSamples;
    }

    static Optional<Packing> of(int format) {
        return Arrays.stream(values())
                .filter(packing -> packing.format == format)
                .findFirst();
    }

    /** How many whole samples the bytes hold; a file may end inside a group. */
    long samplesIn(long bytes) {
        int rest = (int) (bytes % groupBytes);
        int partial = this == SPLIT_10 ? rest / 2 : groupSamples > 1 ? rest * 8 / bits : 0;
        return bytes / groupBytes * groupSamples + partial;
    }

    /** Sample {@code i} of a block that starts at a group. */
    int sample(byte[] block, int i) {
        return switch (this) {
            case DIFFERENCES -> block[i];
            case LITTLE_16 -> (short) word(block, 2 * i);
            case LITTLE_24 -> word(block, 3 * i) | block[3 * i + 2] << 16;
            case LITTLE_32 -> word(block, 4 * i) | word(block, 4 * i + 2) << 16;
            case BIG_16 -> block[2 * i] << 8 | block[2 * i + 1] & 0xFF;
            case OFFSET_8 -> (block[i] & 0xFF) - 128;
            case OFFSET_16 -> word(block, 2 * i) - 32_768;
            case PAIRS_12 -> {
                int at = 3 * (i >> 1);
                yield (i & 1) == 0 ? word(block, at) << 20 >> 20 : block[at + 1] >> 4 << 8 | block[at + 2] & 0xFF;
            }
            case SPLIT_10 -> {
                int at = 4 * (i / 3);
                int low = i % 3 < 2
                        ? word(block, at + 2 * (i % 3)) >> 1
                        : word(block, at) >> 11 | word(block, at + 2) >> 11 << 5;
                yield low << 22 >> 22;
            }
            case PACKED_10 ->
                (word(block, 4 * (i / 3)) | word(block, 4 * (i / 3) + 2) << 16) << (22 - 10 * (i % 3)) >> 22;
        };
    }

    private static int word(byte[] block, int at) {
        return block[at] & 0xFF | (block[at + 1] & 0xFF) << 8;
    }
}
