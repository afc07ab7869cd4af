/** MATLAB's MAT files of version 5, which it writes for {@code -v6} and {@code -v7}. */
@NullMarked
package org.rhythmdesk.io.matlab;

import org.jspecify.annotations.NullMarked;
