package org.rhythmdesk.neural;

/** A signal of several channels, stored frame by frame, with frames of zeros on each side for a convolution to read. */
record Frames(float[] values, int length, int channels) {
    /** No kernel reaches further than this to one side. */
    static final int MARGIN = 5;

    Frames(int length, int channels) {
        this(new float[(length + 2 * MARGIN) * channels], length, channels);
    }

    /** Copies {@code [channel][frame]}, and fills up with zeros to a length. */
    static Frames of(float[][] rows, int length) {
        Frames frames = new Frames(length, rows.length);
        for (int channel = 0; channel < rows.length; channel++) {
            float[] row = rows[channel];
            for (int i = 0, at = frames.at(0) + channel; i < row.length; i++, at += rows.length) {
                frames.values[at] = row[i];
            }
        }
        return frames;
    }

    /** Returns where a frame starts in the values. */
    int at(int frame) {
        return (frame + MARGIN) * channels;
    }

    /** Copies the first frames of the first channels, as {@code [channel][frame]}. */
    float[][] rows(int count, int frames) {
        float[][] rows = new float[count][frames];
        for (int channel = 0; channel < count; channel++) {
            float[] row = rows[channel];
            for (int i = 0, at = at(0) + channel; i < frames; i++, at += channels) {
                row[i] = values[at];
            }
        }
        return rows;
    }

    /** Views it with a row for each frame. */
    MatrixProduct.Matrix matrix() {
        return new MatrixProduct.Matrix(values, at(0), channels, 1);
    }

    /** Views it with a row for each window of a centred convolution. The rows overlap. */
    MatrixProduct.Matrix windows(int taps, int stride) {
        return new MatrixProduct.Matrix(values, at(-(taps / 2)), stride * channels, 1);
    }

    void add(Frames other) {
        float[] sum = values;
        float[] term = other.values;
        for (int i = 0; i < sum.length; i++) {
            sum[i] += term[i];
        }
    }
}
