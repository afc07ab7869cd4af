/** The default detector: networks that read beats, their types, P waves, rhythm and quality from a trace. */
@NullMarked
package org.rhythmdesk.detect.trace;

import org.jspecify.annotations.NullMarked;
