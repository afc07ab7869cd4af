/** Trains the detectors of ear leads. */
@NullMarked
package org.rhythmdesk.training.ear;

import org.jspecify.annotations.NullMarked;
