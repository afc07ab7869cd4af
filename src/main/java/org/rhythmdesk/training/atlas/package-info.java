/** Trains an atlas from a folder of labelled recordings, and tunes the noise detector. */
@NullMarked
package org.rhythmdesk.training.atlas;

import org.jspecify.annotations.NullMarked;
