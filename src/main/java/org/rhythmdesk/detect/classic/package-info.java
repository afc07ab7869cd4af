/** The four beat detectors that the ICM paper's vote combines. */
@NullMarked
package org.rhythmdesk.detect.classic;

import org.jspecify.annotations.NullMarked;
