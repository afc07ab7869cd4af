/** Runs a detector of 1.25 s windows over a whole recording. */
@NullMarked
package org.rhythmdesk.detect.window;

import org.jspecify.annotations.NullMarked;
