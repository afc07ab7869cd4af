/** The kernel-density vote of the four classic detectors. */
@NullMarked
package org.rhythmdesk.detect.vote;

import org.jspecify.annotations.NullMarked;
