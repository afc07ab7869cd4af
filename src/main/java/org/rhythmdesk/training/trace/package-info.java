/** Trains the default detector's two networks. */
@NullMarked
package org.rhythmdesk.training.trace;

import org.jspecify.annotations.NullMarked;
