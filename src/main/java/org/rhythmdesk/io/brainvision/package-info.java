/** The BrainVision Core Data Format 1.0, as Brain Products' amplifiers write it. */
@NullMarked
package org.rhythmdesk.io.brainvision;

import org.jspecify.annotations.NullMarked;
