/** NumPy's arrays: one in an {@code .npy} file, or several in an {@code .npz} archive. */
@NullMarked
package org.rhythmdesk.io.numpy;

import org.jspecify.annotations.NullMarked;
