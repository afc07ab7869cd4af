/** Windows of 250 samples with their R-peaks, to train and score the window detectors on. */
@NullMarked
package org.rhythmdesk.training.window;

import org.jspecify.annotations.NullMarked;
