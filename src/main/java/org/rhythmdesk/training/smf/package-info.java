/** Trains the Sequential Matched Filter. */
@NullMarked
package org.rhythmdesk.training.smf;

import org.jspecify.annotations.NullMarked;
