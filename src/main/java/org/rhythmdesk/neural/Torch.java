package org.rhythmdesk.neural;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import org.jspecify.annotations.Nullable;

/** Starts DJL's PyTorch engine, offline and on one thread. No other class may touch {@link Engine}. */
public final class Torch {
    private static @Nullable Engine engine;
    private static @Nullable EngineUnavailableException failure;

    private Torch() {}

    /** Loads the engine once. The first time takes seconds, so keep it off the UI thread. */
    public static void start() throws EngineUnavailableException {
        engine();
    }

    /** Returns a scope that owns native arrays, and frees them when it is closed. */
    public static NDManager newScope() throws EngineUnavailableException {
        NDManager scope = engine().newBaseManager();
        keepToThisThread();
        return scope;
    }

    /** A view of a range along one axis, many times cheaper than parsing an index string. */
    public static NDArray slice(NDArray array, int axis, long from, long to) {
        return JniUtils.slice((PtNDArray) array, axis, from, to, 1);
    }

    /** Adds zeros before and after the last axis. */
    public static NDArray pad(NDArray array, long before, long after) {
        return JniUtils.pad((PtNDArray) array, new long[] {before, after}, 0);
    }

    /**
     * Multiplies by a number. DJL's own {@code mul(Number)} and its like drop the number's memory at once, though PyTorch
     * reads it again for the gradient; a garbage collection in between then corrupts that gradient, silently.
     */
    public static NDArray times(NDArray array, double factor) {
        return array.mul(array.getManager().create((float) factor));
    }

    /** Whether this thread records operations for differentiation. PyTorch keeps that flag per thread. */
    static void recordGradients(boolean record) {
        keepToThisThread();
        JniUtils.setGradMode(record);
    }

    /**
     * Applies the one-thread limit to the calling thread. PyTorch does that only when the limit is queried; until then
     * MKL starts extra threads, which waste time when the cores are busy.
     */
    private static void keepToThisThread() {
        JniUtils.getNumThreads();
    }

    private static synchronized Engine engine() throws EngineUnavailableException {
        if (failure != null) {
            throw failure;
        }
        if (engine == null) {
            // Without these two, DJL asks a cloud metadata address who we are and sends telemetry.
            System.setProperty("ai.djl.offline", "true");
            System.setProperty("OPT_OUT_TRACKING", "true");
            // The networks are so small that more threads only slow them; callers run recordings in parallel.
            System.setProperty("ai.djl.pytorch.num_threads", "1");
            System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
            try {
                engine = Engine.getEngine("PyTorch");
                System.getLogger(Torch.class.getName())
                        .log(System.Logger.Level.DEBUG, "Loaded PyTorch {0}", engine.getVersion());
            } catch (RuntimeException | LinkageError cause) {
                failure = new EngineUnavailableException(cause);
                throw failure;
            }
        }
        return engine;
    }
}
