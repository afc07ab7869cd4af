/** The bidirectional recurrent network that the SMF paper takes as a baseline. */
@NullMarked
package org.rhythmdesk.detect.birnn;

import org.jspecify.annotations.NullMarked;
