/** The U-Net beat detector, which is the default for monitor leads. */
@NullMarked
package org.rhythmdesk.detect.unet;

import org.jspecify.annotations.NullMarked;
