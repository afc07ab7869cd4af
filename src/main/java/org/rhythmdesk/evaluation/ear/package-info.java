/** Cross-validates the ear detectors by subject, and classifies states from their beats. */
@NullMarked
package org.rhythmdesk.evaluation.ear;

import org.jspecify.annotations.NullMarked;
