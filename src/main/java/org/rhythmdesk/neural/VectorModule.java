package org.rhythmdesk.neural;

import java.lang.reflect.InvocationTargetException;
import java.util.Optional;

/**
 * Loads Java's Vector API, which is still an incubator module. Java prints a warning at every start if {@code
 * --add-modules} names such a module. The launchers therefore pass {@code --add-exports
 * java.base/jdk.internal.module=ALL-UNNAMED}, which lets this class load it once the program runs. With neither option,
 * or with {@code -Drhythmdesk.vectors=false}, the networks run in plain loops.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    static final Optional<MatrixProduct> PRODUCT = load();

    private VectorModule() {}

    private static Optional<MatrixProduct> load() {
        if ("false".equals(System.getProperty("rhythmdesk.vectors"))) {
            return Optional.empty();
        }
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            return Optional.of(Class.forName("org.rhythmdesk.neural.simd.VectorProduct")
                    .asSubclass(MatrixProduct.class)
                    .getConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            Throwable cause = unavailable instanceof InvocationTargetException ? unavailable.getCause() : unavailable;
            System.getLogger(VectorModule.class.getName())
                    .log(System.Logger.Level.DEBUG, "The networks run in plain loops: {0}", cause);
            return Optional.empty();
        }
    }
}
