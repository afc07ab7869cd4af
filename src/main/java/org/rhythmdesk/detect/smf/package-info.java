/** The Sequential Matched Filter (Tian et al. 2025, arXiv 2508.21652). */
@NullMarked
package org.rhythmdesk.detect.smf;

import org.jspecify.annotations.NullMarked;
