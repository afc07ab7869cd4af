/** The {@code .atc} files of Kardia's handheld recorders. */
@NullMarked
package org.rhythmdesk.io.atc;

import org.jspecify.annotations.NullMarked;
