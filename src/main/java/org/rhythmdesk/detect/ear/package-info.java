/** Beat detectors for ear leads that need no neural engine: the adaptive tracker and the matched-filter baselines. */
@NullMarked
package org.rhythmdesk.detect.ear;

import org.jspecify.annotations.NullMarked;
