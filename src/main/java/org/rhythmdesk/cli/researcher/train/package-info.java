/** The commands that train the beat detectors and the noise gate. */
@NullMarked
package org.rhythmdesk.cli.researcher.train;

import org.jspecify.annotations.NullMarked;
