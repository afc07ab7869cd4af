/** Trains the U-Net beat detector. */
@NullMarked
package org.rhythmdesk.training.unet;

import org.jspecify.annotations.NullMarked;
