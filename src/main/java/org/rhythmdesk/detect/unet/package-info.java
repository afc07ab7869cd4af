/** The first release's beat detector, kept so that the model files that users trained with it still load. */
@NullMarked
package org.rhythmdesk.detect.unet;

import org.jspecify.annotations.NullMarked;
