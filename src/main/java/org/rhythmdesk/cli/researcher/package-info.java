/** The researcher's commands that work on signals: convert, find beats, denoise, measure variability and simulate. */
@NullMarked
package org.rhythmdesk.cli.researcher;

import org.jspecify.annotations.NullMarked;
